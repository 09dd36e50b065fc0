//! Every parser of `stadera-wire`. None may panic, and what one accepts must survive being written and read again.
#![no_main]

use stadera_fuzz::reseal;
use stadera_wire::ascii::{self, Checksum, EOT};
use stadera_wire::{Model, Protocol, Weight, ce1, dat400, dat1400, rin1pl, w2x};

const ADDRESS: u8 = ascii::address_byte(1);
const FORM: Checksum = Checksum::WithoutAddress;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut sealed = input.to_vec();
    reseal(Protocol::Slave, &mut sealed);
    frames(input);
    frames(&sealed);
    registers(input);
    if let Ok(text) = str::from_utf8(input) {
        texts(text);
    }
});

macro_rules! round_trip {
    ($input:expr, $parse:expr, $emit:expr) => {
        if let Some(message) = $parse($input) {
            assert_eq!($parse(&$emit(message.clone())[..]), Some(message));
        }
    };
}

/// For a parser that takes more than is ever written, such as a decimal point, or digits beside an overload.
macro_rules! second_trip {
    ($input:expr, $parse:expr, $emit:expr) => {
        if let Some(written) = $parse($input).map($emit) {
            assert!($parse(&written[..]).is_some());
            round_trip!(&written[..], $parse, $emit);
        }
    };
}

macro_rules! transmitter {
    ($model:ident, $trip:ident, $frame:expr) => {{
        use $model::frames::{Reply, Report, Request};
        $trip!($frame, |bytes| Report::parse(bytes).ok(), |report: Report| report.emit());
        $trip!($frame, |bytes| Request::parse(bytes, FORM).ok(), |request: Request| request.emit(ADDRESS, FORM));
        $trip!($frame, |bytes| Some(Reply::parse(bytes).ok()?.0), |reply: Reply| reply.emit(ADDRESS, FORM));
    }};
}

fn frames(frame: &[u8]) {
    transmitter!(dat1400, round_trip, frame);
    transmitter!(dat400, second_trip, frame);
    round_trip!(frame, |bytes| rin1pl::Request::parse(bytes).ok(), |request: rin1pl::Request| request.emit(1));
    let mut found = vec![ascii::find(frame, EOT), ce1::Count::find(frame)];
    for &protocol in Model::Rin1pl.protocols() {
        let parse = |bytes: &[u8]| rin1pl::Message::parse(protocol, bytes).ok();
        round_trip!(frame, parse, |message: rin1pl::Message| message.emit(FORM));
        found.push(rin1pl::Message::find(protocol, frame));
    }
    assert!(found.into_iter().flatten().all(|range| frame.get(range).is_some()));
    for digits in ce1::Digits::ALL {
        use ce1::{Command, Count};
        round_trip!(frame, |bytes| Count::parse(bytes, digits).ok(), |count: Count| count.emit(digits));
        round_trip!(frame, |bytes| Command::parse_bare(bytes, digits).ok(), |it: Command| it.emit(digits, false));
        round_trip!(frame, |bytes| Command::parse_framed(bytes, digits).ok(), |it: Command| it.emit(digits, true));
    }
}

fn words<const N: usize>(source: &[u16]) -> [u16; N] {
    std::array::from_fn(|at| source.get(at).copied().unwrap_or_default())
}

fn registers(bytes: &[u8]) {
    use dat1400::extension::{Identity, Recall};
    use dat1400::registers::{LastWeighing, Live};
    let all: &[u16] = &bytes.chunks_exact(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]])).collect::<Vec<_>>();
    round_trip!(all, |all| Some(Live::parse(words(all))), |it: Live| it.emit());
    round_trip!(all, |all| LastWeighing::parse(words(all)), |it: LastWeighing| it.emit());
    round_trip!(all, |all| Identity::parse(words(all)), |it: Identity| it.emit());
    round_trip!(all, |all| Recall::parse(words(all)), |it: Recall| it.emit());
    round_trip!(all, |all| dat400::registers::Live::parse(words(all)), |it: dat400::registers::Live| it.emit());
    second_trip!(all, |all| Some(rin1pl::Live::parse(&words(all))), |it: rin1pl::Live| it.emit());
    round_trip!(all, |all| rin1pl::Identity::parse(words(all)), rin1pl::Identity::emit);
    round_trip!(all, |all| rin1pl::Operation::parse(words(all)), rin1pl::Operation::emit);
    std::hint::black_box(w2x::Live::parse(words(all), bytes.last().map_or(0, |last| last % 5)));
}

fn texts(text: &str) {
    round_trip!(text, |text: &str| text.parse::<Weight>().ok(), |weight: Weight| weight.to_string());
    let division = Weight { digits: 5, decimals: 1 };
    for table in [&dat1400::TABLE, &dat400::TABLE, &rin1pl::TABLE, &ce1::TABLE, &w2x::TABLE] {
        for kind in table.params.iter().map(|param| param.kind) {
            round_trip!(text, |text| kind.parse(text, division).ok(), |value| kind.show(value, division).to_string());
        }
    }
}
