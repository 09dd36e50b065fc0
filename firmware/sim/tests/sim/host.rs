//! Lines in real time, behind real ptys and sockets.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use stadera_sim::{Host, Line, Setup};
use stadera_wire::{Model, Protocol};

const PATIENCE: Duration = Duration::from_secs(45);

fn line(protocol: Protocol) -> Line {
    Line::new([Setup::new(Model::Dat1400, protocol).with("scale 1500 0.2")], 0).unwrap()
}

/// Asks for the division, and says whether the right answer came.
fn answers(mut stream: &TcpStream) -> bool {
    let mut reply = [0; 11];
    let asked = stream.write_all(&[0, 9, 0, 0, 0, 6, 0xFF, 3, 4, 0x4C, 0, 1]);
    asked.and_then(|()| stream.read_exact(&mut reply)).is_ok() && reply == [0, 9, 0, 0, 0, 5, 0xFF, 3, 2, 0, 2]
}

#[test]
fn a_tcp_peer_can_refuse_a_second_connection_close_an_idle_one_or_go_silent() {
    let host = Host::tcp(line(Protocol::ModbusTcp), ([127, 0, 0, 1], 0).into()).unwrap();
    let connect = || {
        let stream = TcpStream::connect(host.endpoint()).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream
    };
    let (mut first, second) = (connect(), connect());
    assert!(answers(&first) && answers(&second) && answers(&first));

    host.quirks(|quirks| quirks.one_connection = true);
    assert!(!answers(&connect()) && answers(&first));

    host.quirks(|quirks| quirks.close_idle = Some(Duration::from_millis(50)));
    assert_eq!(first.read(&mut [0]).unwrap(), 0);

    host.quirks(|quirks| *quirks = Default::default());
    let third = connect();
    assert!(answers(&third));
    host.quirks(|quirks| quirks.silent = true);
    host.quirks(|quirks| quirks.silent = false);
    third.set_read_timeout(Some(Duration::from_millis(200))).unwrap();
    assert!(!answers(&third) && answers(&connect()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_pty_can_be_unplugged_and_leaves_nothing_behind() {
    use std::os::unix::fs::OpenOptionsExt;
    const O_NOCTTY: i32 = 0o400;

    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("tty");
    std::fs::write(&link, "the user's").unwrap();
    assert!(Host::pty(line(Protocol::Continuous), &link).is_err());
    std::fs::remove_file(&link).unwrap();

    let host = Host::pty(line(Protocol::Continuous), &link).unwrap();
    for _ in 0..2 {
        let mut port = std::fs::OpenOptions::new().read(true).custom_flags(O_NOCTTY).open(&link).unwrap();
        let mut frame = [0; 14];
        port.read_exact(&mut frame).unwrap();
        assert_eq!((frame[0], &frame[2..10]), (2, &b"     0.0"[..]));
        host.run(0, "unplug").unwrap();
        assert!(!link.is_symlink());
        drop(port.read_to_end(&mut Vec::new()));
        host.run(0, "replug").unwrap();
    }
    drop(host);
    assert!(!link.is_symlink());
}

#[cfg(target_os = "linux")]
#[test]
fn a_strict_pty_garbles_frames_for_a_master_at_another_speed() {
    let folder = tempfile::tempdir().unwrap();
    let host = Host::pty(line(Protocol::Continuous), folder.path().join("tty")).unwrap();
    host.quirks(|quirks| quirks.strict_baud = true);
    let mut port = mio_serial::new(host.endpoint(), 9600).timeout(PATIENCE).open().unwrap();
    for (baud, garbled) in [(115_200, true), (9600, false)] {
        port.set_baud_rate(baud).unwrap();
        // Frames sent before the change may still be on their way.
        let mut bytes = std::io::BufReader::new(&mut port).bytes().take(5000).map(Result::unwrap);
        assert!(bytes.any(|byte| (byte >= 0x80) == garbled), "at {baud}");
    }
}
