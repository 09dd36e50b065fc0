//! A Modbus TCP gateway whose units a test controls poll by poll.

use std::collections::VecDeque;
use std::io::{Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use crate::harness::Server;

/// What a unit answers.
#[derive(Clone, Copy)]
pub enum Says {
    Tenths(u16),
    Overload,
    Nothing,
}

pub struct Gateway {
    address: String,
    /// For each unit from address 1, its next answers; the last one repeats.
    scripts: Arc<Mutex<Vec<VecDeque<Says>>>>,
}

impl Gateway {
    pub fn start(units: &[Says]) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let scripts = Arc::new(Mutex::new(units.iter().map(|says| VecDeque::from([*says])).collect::<Vec<_>>()));
        let gateway = Self { address: listener.local_addr().unwrap().to_string(), scripts: Arc::clone(&scripts) };
        std::thread::spawn(move || {
            for mut socket in listener.incoming().flatten() {
                let mut request = [0; 12];
                while socket.read_exact(&mut request).is_ok() {
                    let (script, count) = (&mut scripts.lock().unwrap()[usize::from(request[6]) - 1], request[11]);
                    let says = if script.len() > 1 && count == 2 { script.pop_front().unwrap() } else { script[0] };
                    let words = match says {
                        Says::Tenths(tenths) => [tenths, 0],
                        Says::Overload => [u16::MAX, 1],
                        Says::Nothing => continue,
                    };
                    let mut reply = [&request[..5], &[3 + 2 * count, request[6], 3, 2 * count]].concat();
                    reply.extend(words.iter().take(count.into()).flat_map(|word| word.to_be_bytes()));
                    drop(socket.write_all(&reply));
                }
            }
        });
        gateway
    }

    pub fn script(&self, address: usize, answers: &[Says]) {
        self.scripts.lock().unwrap()[address - 1] = answers.iter().copied().collect();
    }

    /// A plant of the bus `line` with `unit-1`, `unit-2` and so on, each with its further keys.
    pub fn plant(&self, keys: &[&str]) -> String {
        let profile =
            "[[profile]]\nid = 'p'\nregister = 0\ntype = 'u16'\nscale = 0.1\nstatus_register = 1\noverload_bit = 0\n";
        let units = (1..).zip(keys).map(|(n, keys)| {
            format!(
                "[[instrument]]\nid = 'unit-{n}'\nbus = 'line'\nmodel = 'modbus'\nprofile = 'p'\n\
                 protocol = 'modbus-tcp'\naddress = {n}\n{keys}\n"
            )
        });
        format!("{}{profile}{}", Server::bus("line", &self.address), units.collect::<String>())
    }
}
