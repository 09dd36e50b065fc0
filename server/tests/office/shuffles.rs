//! The witness, given two signed versions and a forger's records in any order and any batches.

use stadera::config::office::OfficeConfig;
use stadera::office::{Office, Sent, Topic};

use super::Rig;
use super::signer::Signer;

const SEEDS: u64 = 30;
/// The ledgers that break a promise, given how many records each was sent. Each has one version or two.
const BROKEN: &str = "
    SELECT name FROM ledgers AS l, LATERAL (
        SELECT count(*) AS stored, count(*) FILTER (WHERE counted) AS held, count(DISTINCT seq) FILTER (WHERE counted) AS numbers,
            max(seq) FILTER (WHERE counted) AS top, bool_or(line LIKE '%666.0%') AS forged FROM records WHERE ledger = l.id) AS r
    WHERE forged OR held <> numbers OR held <> counted OR top <> top_seq
    OR stored <> CASE WHEN name LIKE 'fork%' THEN 36 ELSE 24 END
    OR (name LIKE 'fork%') <> EXISTS (SELECT FROM alarms WHERE ledger = l.id AND kind = 'fork')
    OR EXISTS (SELECT FROM wanted WHERE ledger = l.id)
    OR verified_seq <> top_seq AND name NOT LIKE 'fork%'
    OR verified_seq <> (SELECT min(n) - 1 FROM generate_series(1, 99) AS n
        WHERE NOT EXISTS (SELECT FROM records WHERE ledger = l.id AND counted AND seq = n))
    OR EXISTS (SELECT FROM records AS a JOIN records AS b ON b.ledger = a.ledger AND b.seq = a.seq + 1
        WHERE a.ledger = l.id AND a.counted AND b.counted AND b.prev <> a.hash)";

fn messages(site: &Signer, has_fork: bool, random: &mut fastrand::Rng) -> Vec<(Topic, String)> {
    let mut trunk = site.clone();
    trunk.weigh(12, "1.0");
    let mut messages = Vec::new();
    for net in ["1.0", "666.0"].into_iter().chain(has_fork.then_some("2.0")) {
        let mut version = trunk.clone();
        version.weigh(12, net);
        for record in &version.records {
            messages.push((Topic::Ledger, version.message(record)));
            if net != "666.0" && (record.seq == version.seq || random.u8(..4) == 0) {
                messages.push((Topic::Head, version.head(record)));
            }
        }
    }
    random.shuffle(&mut messages);
    messages
}

#[test]
#[ignore = "needs postgresql, mosquitto and its clients"]
fn in_any_order_every_signed_record_is_kept_once_and_the_counted_ones_link_up() {
    let name = |seed: u64| format!("{}-{seed}", if seed.is_multiple_of(3) { "plain" } else { "fork" });
    let sites: Vec<_> = (0..SEEDS).map(|seed| Signer::new(&name(seed), &name(seed))).collect();
    let rig = Rig::new(&sites.iter().map(Signer::table).collect::<String>());
    tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(async {
        let office = Office::open(OfficeConfig::load(&rig.path("office.toml")).unwrap()).await.unwrap();
        for (seed, signer) in (0..).zip(&sites) {
            let mut random = fastrand::Rng::with_seed(seed);
            let site = office.sites().iter().find(|site| site.name == signer.name).unwrap();
            let messages = messages(signer, signer.name.starts_with("fork"), &mut random);
            for batch in messages.chunks(random.usize(2..16)) {
                let batch: Vec<_> =
                    batch.iter().map(|(topic, text)| Sent { topic: *topic, payload: text.as_bytes() }).collect();
                office.take(site, &batch).await.unwrap();
            }
        }
    });
    assert_eq!(rig.cluster.sql(BROKEN), "", "each name ends with its seed");
}

#[test]
#[ignore = "needs postgresql, mosquitto and its clients"]
fn batches_in_order_are_kept_once_while_two_processes_take_them_and_a_rival_comes_between() {
    let mut sites = ["plain", "fork"].map(|name| Signer::new(name, name));
    let rig = Rig::new(&sites.iter().map(Signer::table).collect::<String>());
    tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(async {
        let office = Office::open(OfficeConfig::load(&rig.path("office.toml")).unwrap()).await.unwrap();
        let take_three = async |signer: &Signer| {
            let site = office.sites().iter().find(|site| site.name == signer.name).unwrap();
            let records = &signer.records[signer.records.len() - 3..];
            let mut texts: Vec<_> = records.iter().map(|record| (Topic::Ledger, signer.message(record))).collect();
            texts.push((Topic::Head, signer.head(&records[2])));
            let batch: Vec<_> =
                texts.iter().map(|(topic, text)| Sent { topic: *topic, payload: text.as_bytes() }).collect();
            office.take(site, &batch).await.unwrap().new_records
        };
        for signer in &mut sites {
            let mut rival = signer.clone();
            for round in 0..8 {
                let differs = signer.name == "fork" && round >= 4;
                signer.weigh(3, "1.0");
                rival.weigh(3, if differs { "2.0" } else { "1.0" });
                let (one, other) = tokio::join!(take_three(signer), take_three(&rival));
                assert_eq!(one + other, if differs { 6 } else { 3 });
            }
        }
    });
    assert_eq!(rig.cluster.sql(BROKEN), "");
    assert_eq!(rig.cluster.sql("SELECT string_agg(seq::text, ' ') FROM heads"), "24 24 24");
}
