//! A dead unit on a serial line costs its neighbours next to nothing, and is found again however slowly it answers.

use std::cell::RefCell;
use std::rc::Rc;

use stadera::field::State;
use stadera_wire::Model::Modbus;
use stadera_wire::Protocol::ModbusRtu;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::time::Instant;

use super::rig::{Rig, SERIAL, in_virtual_time, pass, read_registers};

const PROMPT_MS: u64 = 7;
const KEYS: &str = "poll_ms = 0\nprofile = 'p'";
const PROFILE: &str = "[[profile]]\nid = 'p'\nregister = 10\ntype = 'u16'\ntare = { register = 20, value = 1 }\n";

struct Units {
    /// How long the unit at each address from 1 takes to answer, or `None` while it is dead.
    delays_ms: [Option<u64>; 8],
    /// The address and function of each request, and its time.
    requests: Vec<(u8, u8, Instant)>,
}

/// Eight units, of which the third and the sixth are dead. Each one's value is its address.
async fn line() -> (Rig, Rc<RefCell<Units>>) {
    let delays_ms = std::array::from_fn(|unit| (unit != 2 && unit != 5).then_some(PROMPT_MS));
    let units = Rc::new(RefCell::new(Units { delays_ms, requests: Vec::new() }));
    let mut plant = format!("{PROFILE}[[bus]]\nid = 'line'\n{SERIAL}\nbaud = 115200\ntimeout_ms = 200\n");
    for address in 1..=8 {
        plant += &format!("[[instrument]]\nid = 'unit-{address}'\nbus = 'line'\naddress = {address}\n");
        plant += &format!("model = '{Modbus}'\nprotocol = '{ModbusRtu}'\n{KEYS}\n");
    }
    let served = Rc::clone(&units);
    let rig = Rig::of(&plant, move |cable| {
        let units = Rc::clone(&served);
        async move {
            let (mut requests, replies) = tokio::io::split(cable);
            let replies = Rc::new(tokio::sync::Mutex::new(replies));
            let mut request = [0; 64];
            while let Ok(1..) = requests.read(&mut request).await {
                let [address, function, ..] = request;
                units.borrow_mut().requests.push((address, function, Instant::now()));
                let Some(delay_ms) = units.borrow().delays_ms[usize::from(address) - 1] else { continue };
                let reply = read_registers(&request, |_| Some(address.into()));
                let replies = Rc::clone(&replies);
                actix::spawn(async move {
                    pass(delay_ms).await;
                    drop(replies.lock().await.write_all(&reply).await);
                });
            }
        }
    });
    pass(20_000).await;
    (rig, units)
}

async fn readings_in_a_minute(rig: &Rig) -> u64 {
    let readings = || (0..8).map(|unit| rig.seen(unit).polls.readings).sum::<u64>();
    let before = readings();
    pass(60_000).await;
    readings() - before
}

#[test]
fn two_dead_units_take_under_a_hundredth_of_the_line() {
    in_virtual_time(async {
        let (rig, units) = line().await;
        let with_dead = readings_in_a_minute(&rig).await;
        assert_eq!(rig.seen(2).state, State::Offline);
        units.borrow_mut().delays_ms.fill(Some(PROMPT_MS));
        pass(10_000).await;
        let all_alive = readings_in_a_minute(&rig).await;
        assert!(with_dead * 100 > all_alive * 99, "{with_dead} against {all_alive}");
    });
}

#[test]
fn a_revived_unit_is_back_within_ten_seconds_even_if_it_is_slower_than_the_others() {
    for (delay_ms, dead_for_ms) in
        [PROMPT_MS, 12, 60, 190].into_iter().flat_map(|ms| [0, 2500, 5000].map(|at| (ms, at)))
    {
        in_virtual_time(async {
            let (rig, units) = line().await;
            pass(dead_for_ms).await;
            units.borrow_mut().delays_ms[2] = Some(delay_ms);
            for _ in 0..200 {
                pass(50).await;
                let is_its_own = |unit: usize| rig.value(unit).is_none_or(|value| value == (unit + 1).to_string());
                assert!((0..8).all(is_its_own) && rig.value(0).is_some(), "{delay_ms} ms");
            }
            assert_eq!(rig.value(2).as_deref(), Some("3"), "{delay_ms} ms");
        });
    }
}

#[test]
fn a_command_waits_until_the_reply_to_a_brief_try_can_no_longer_cut_into_it() {
    in_virtual_time(async {
        let (rig, units) = line().await;
        units.borrow_mut().requests.clear();
        let last = |wanted: fn(u8, u8) -> bool| {
            units.borrow().requests.iter().rev().find(|(address, function, _)| wanted(*address, *function)).copied()
        };
        while last(|address, _| address == 3).is_none() {
            pass(1).await;
        }
        drop(rig.order("tare").await);
        let (.., written_at) = last(|_, function| function == 16).unwrap();
        let (.., tried_at) = last(|address, _| address == 3).unwrap();
        assert!((written_at - tried_at).as_millis() >= 200, "{:?}", written_at - tried_at);
    });
}
