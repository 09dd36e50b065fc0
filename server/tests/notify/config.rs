use std::path::Path;

use stadera::config::Config;

use super::SECRET;
use super::receiver::{Mood, Receiver};
use crate::harness::{Process, eventually, request, stadera};

const HOOK: &str = "[[notify]]\nwebhook = 'https://chat.example/hunter2'\n";
const MAIL: &str = "[[notify]]\nmail = 'a@example.com'\n[smtp]\nhost = 'mail.example.com'\nfrom = 'b@example.com'\n";

#[test]
fn each_mistake_is_named_and_no_secret_is_repeated() {
    for (text, cause) in [
        ("[[notify]]".into(), "leads nowhere"),
        ("[notify]\nwebhook = 'https://chat.example/hunter2'".into(), "[[notify]]"),
        ("[[notify]]\nwebhook = 'chat.example/hunter2'".into(), "begins with https://"),
        ("[[notify]]\nwebhook = 'ftp://chat.example/hunter2'".into(), "begins with https://"),
        ("[[notify]]\nwebhook = 'https://chat.example:99999/hunter2'".into(), "`webhook`"),
        ("[[notify]]\nwebhook = https://chat.example/hunter2".into(), "not valid TOML"),
        ("[[notify]]\nwebhok = 'https://chat.example/hunter2'".into(), "webhook"),
        ("[[notify]]\nwebhook_file = 'https://chat.example/hunter2'".into(), "names no file"),
        ("[[notify]]\nwebhook_env = 'https://chat.example/hunter2'".into(), "environment variable"),
        ("[[notify]]\nmail = ['a@example.com']".into(), "add an [smtp]"),
        (MAIL.replace("a@example.com", "a@example.com, c@example.com"), "each in its own quotes"),
        (MAIL.replace("'a@example.com'", r#""a@example.com\r\nBcc: c@example.com""#), "`mail`"),
        (format!("{HOOK}mail = 'a@example.com'"), "has both"),
        (format!("{HOOK}priority = 'urgent'"), "\"medium\""),
        (format!("{HOOK}hours = '8-17'"), "22:00-06:00"),
        (format!("{HOOK}days = ['lunedì']"), "\"mon\""),
        (format!("{HOOK}escalate_after = 10"), "min"),
        (format!("{HOOK}send = ['cleared']"), "add \"raised\""),
        (format!("{HOOK}language = 'fr'"), "`language`"),
        (format!("{HOOK}{HOOK}id = 'webhook-1'"), "two channels"),
        (HOOK.repeat(33), "more than 32"),
        (format!("{MAIL}password = 'hunter2'"), "may not hold a password"),
        (format!("{MAIL}username = 'me'\ntls = 'none'"), "unencrypted"),
        (MAIL.replace("mail.example.com", "me:hunter2@mail.example.com"), "`host`"),
    ] {
        let message = Config::parse(&text, Path::new("plant.toml")).unwrap_err().to_string();
        assert!(message.contains(cause) && !message.contains(SECRET), "{text}\n{message}");
    }
}

#[test]
fn what_would_silently_send_nothing_is_a_warning() {
    for (text, cause) in [
        (format!("{HOOK}area = 'Silos'"), "hears nothing"),
        (format!("{HOOK}send = 'shift-report'\nhours = '08:00-17:00'"), "no effect"),
        ("[[notify]]\nwebhook_env = 'STADERA_TEST_UNSET'".into(), "is not set"),
        (MAIL.replace("[[notify]]\nmail = 'a@example.com'\n", ""), "no channel sends mail"),
    ] {
        let config = Config::parse(&text, Path::new("plant.toml")).unwrap();
        assert!(matches!(&config.warnings[..], [warning] if warning.cause.contains(cause)), "{:?}", config.warnings);
        assert!(!format!("{config:?}").contains(SECRET));
    }
}

#[test]
fn the_demo_sends_nothing_through_a_real_plants_channels() {
    let receiver = Receiver::start(Mood::Accepts);
    let file = tempfile::NamedTempFile::new().unwrap();
    // The unknown area is a warning, and so an alarm for the first channel.
    std::fs::write(&file, receiver.table("") + &receiver.table("area = 'nowhere'")).unwrap();
    let mut demo = Process::start(stadera(&["demo", "--listen", "127.0.0.1:0", "--config"]).arg(file.path()));
    let url = demo.after("listening on ");
    let key = demo.after("/sign-in/");
    let signed_in = request("GET", &format!("{url}/sign-in/{key}"), &[], "").unwrap();
    let cookie = signed_in.header("set-cookie").split(';').next().unwrap();
    let page = || request("GET", &format!("{url}/notifications"), &[("Cookie", cookie)], "").unwrap().body;
    eventually(page, |page| page.contains("Alarm: Config warning"));
    assert!(receiver.accepted().is_empty());
}
