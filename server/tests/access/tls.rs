//! HTTPS, with an outside client.

use std::process::Command;

use crate::harness::{Server, run};

#[test]
#[ignore = "needs openssl and curl"]
fn with_a_certificate_the_server_speaks_only_tls_and_its_cookies_are_secure() {
    let folder = tempfile::tempdir().unwrap();
    let make = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=stadera \
                -addext subjectAltName=IP:127.0.0.1 -out cert.pem -keyout key.pem";
    assert_eq!(run(Command::new("openssl").args(make.split(' ')).current_dir(&folder)).code, Some(0));
    let files = |key| format!("tls_certificate = '{0}/cert.pem'\ntls_key = '{0}/{key}'\n", folder.path().display());
    let mut server = Server::start(&files("key.pem"));
    let curl = |url: &str| {
        run(Command::new("curl").args(["-si", "--noproxy", "*", "--cacert", "cert.pem", url]).current_dir(&folder))
    };
    let page = curl(&format!("{}/sign-in", server.url));
    assert!(server.url.starts_with("https://") && page.stdout.contains("; Secure"), "{page:?}");
    assert_ne!(curl(&server.url.replace("https", "http")).code, Some(0));

    server.stop();
    server.rewrite(&files("cert.pem"));
    let before = server.cli(&["verify"]).stdout;
    for command in ["check", "serve"] {
        assert!(server.cli(&[command]).stderr.contains("cannot read tls_key"));
    }
    assert_eq!(server.cli(&["verify"]).stdout, before, "a start that cannot work leaves no record");
}
