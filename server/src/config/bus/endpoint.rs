//! Where a bus leads, in one spelling.

use std::fmt;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};

/// Where a bus leads.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Endpoint {
    /// A serial device.
    Serial(String),
    /// `host:port`.
    Tcp(String),
    /// A peer that takes and sends datagrams.
    Udp {
        /// `host:port`.
        peer: String,
        /// Where it sends them, if it does not simply answer.
        local: Option<SocketAddr>,
    },
    /// A gateway that dials in over TCP.
    Listen {
        /// Where it calls.
        address: SocketAddr,
        /// The only address whose calls are taken.
        peer: IpAddr,
    },
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Serial(name) | Self::Tcp(name) | Self::Udp { peer: name, .. } => f.write_str(name),
            Self::Listen { address, .. } => address.fmt(f),
        }
    }
}

impl Endpoint {
    /// What [`Self::tcp`] takes, in English.
    // Not in the catalogue: it is kept for programs that use it, and nothing here does.
    #[deprecated = "messages come from the catalogue"]
    pub const TCP_FORM: &str = "a host name or four decimal numbers, and a port, like \"192.0.2.10:1800\"";

    /// A TCP endpoint, if `text` is `host:port`.
    ///
    /// The system's resolver reads `010` as eight, `0x10` as sixteen and `192.168.1` as 192.168.0.1, which may be
    /// another scale. So numbers never reach it: four are read as decimal, and any other form is refused.
    pub fn tcp(text: &str) -> Option<Self> {
        host_and_port(text).map(Self::Tcp)
    }

    /// The key that gives it in a `[[bus]]`, which is also its transport's name in the API.
    pub fn key(&self) -> &'static str {
        match self {
            Self::Serial(_) => "serial",
            Self::Tcp(_) => "tcp",
            Self::Udp { .. } => "udp",
            Self::Listen { .. } => "listen",
        }
    }

    /// The same for two names that lead to one port, as far as this machine can tell without a resolver.
    pub(crate) fn identity(&self) -> (&'static str, String) {
        let place = match self {
            Self::Serial(path) => crate::platform::serial::identity(path),
            Self::Tcp(address) | Self::Udp { peer: address, .. } => match address.replace(".:", ":").rsplit_once(':') {
                Some(("localhost" | "0.0.0.0", port)) => format!("127.0.0.1:{port}"),
                _ => address.replace(".:", ":"),
            },
            Self::Listen { address, peer } => format!("{address} {peer}"),
        };
        (self.key(), place)
    }
}

/// `text` in its one spelling, if it is `host:port`.
pub(super) fn host_and_port(text: &str) -> Option<String> {
    let (host, port) = text.rsplit_once(':')?;
    let port = port.parse::<u16>().ok().filter(|port| *port > 0)?;
    let host = host.to_ascii_lowercase();
    if host.is_empty() || host.contains(|each: char| each == '/' || each.is_whitespace()) {
        return None;
    }
    let bare = host.trim_start_matches('[').trim_end_matches([']', '.']);
    let address = match bare.parse::<IpAddr>() {
        Ok(address) => address.to_canonical(),
        Err(_) if bare.split('.').all(is_number) => dotted_decimal(bare)?.into(),
        Err(_) => return Some(format!("{host}:{port}")),
    };
    Some(SocketAddr::new(address, port).to_string())
}

/// `text`, if it is an IP address and a port. No name is looked up.
pub(super) fn socket_address(text: &str) -> Option<SocketAddr> {
    host_and_port(text)?.replace("localhost:", "127.0.0.1:").parse().ok()
}

/// `text`, if it is one machine's IP address.
pub(super) fn ip_address(text: &str) -> Option<IpAddr> {
    let address = socket_address(&format!("{text}:1"))?.ip();
    (!address.is_unspecified() && !address.is_multicast()).then_some(address)
}

fn is_number(label: &str) -> bool {
    match label.strip_prefix("0x") {
        Some(digits) => digits.bytes().all(|digit| digit.is_ascii_hexdigit()),
        None => label.bytes().all(|digit| digit.is_ascii_digit()),
    }
}

fn dotted_decimal(host: &str) -> Option<Ipv4Addr> {
    let parts: Vec<u8> = host.split('.').map(|part| part.parse::<u8>().ok()).collect::<Option<_>>()?;
    <[u8; 4]>::try_from(parts).ok().map(Ipv4Addr::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_is_read_as_a_person_reads_it() {
        for (written, read) in [
            ("127.000.000.010:502", "127.0.0.10:502"),
            ("192.168.001.099:0502", "192.168.1.99:502"),
            ("0177.0.0.1:502", "177.0.0.1:502"),
            ("127.0.0.010.:502", "127.0.0.10:502"),
            ("[0:0:0:0:0:0:0:1]:502", "[::1]:502"),
            ("[::FFFF:127.0.0.1]:502", "127.0.0.1:502"),
            ("Gate-3.Example:502", "gate-3.example:502"),
            ("3.example:502", "3.example:502"),
        ] {
            assert_eq!(Endpoint::tcp(written), Some(Endpoint::Tcp(read.into())), "{written}");
        }
    }

    #[test]
    fn a_form_that_only_a_resolver_understands_is_refused() {
        for host in ["127.1", "192.168.1", "2130706433", "0x7f.0.0.1", "0X7F000001", "127.0.0.0xa", "127.0.0.256", ""] {
            assert_eq!(Endpoint::tcp(&format!("{host}:502")), None, "{host}");
        }
    }
}
