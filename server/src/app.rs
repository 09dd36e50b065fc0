//! The whole server, started and stopped as one.

use std::sync::Arc;

use crate::access::Access;
use crate::alarms::{self, Alarms};
use crate::backups::Backups;
use crate::checks::Checks;
use crate::config::Config;
use crate::counter::Counters;
use crate::crane::{self, Cranes};
pub use crate::deprecated::app::*;
use crate::history::History;
use crate::ledger::{Audit, Ledger, SERVER};
use crate::plant::{Plant, Thread};
use crate::service::reload::{self, raise_file_limit};
use crate::service::{self, Parts, Service};
use crate::supervisor::Supervision;
use crate::uplink::Uplink;
use crate::uplink::modbus::ModbusServer;
use crate::uplink::notify::Notifier;
use crate::usage::Usage;

/// The handles of every part.
#[derive(Clone)]
pub struct App {
    /// Instruments and buses.
    pub plant: Plant,
    /// Weighings, gaps and the audit log.
    pub ledger: Ledger,
    /// Users, sessions and tokens.
    pub access: Access,
    /// Trends.
    pub history: History,
    /// What is wrong, and who has seen it.
    pub alarms: Alarms,
    /// Adders, lifts and hoist life.
    pub cranes: Cranes,
    /// The totals of pulse counters.
    pub counters: Counters,
    /// Where those two keep their counts.
    pub usage: Usage,
    /// The link to an MQTT broker.
    pub uplink: Uplink,
    /// The backups that the config asks for.
    pub backups: Backups,
    /// Present only in the demo.
    pub bench: Option<crate::demo::Bench>,
    /// What the ways out use.
    pub service: Service,
    pub(crate) lists: crate::gate::Lists,
    modbus_server: ModbusServer,
    notifier: Notifier,
    #[cfg(feature = "opcua")]
    opcua: crate::uplink::opcua::Opcua,
    watching: Arc<parking_lot::Mutex<Vec<Supervision>>>,
}

impl From<App> for Service {
    fn from(app: App) -> Self {
        app.service
    }
}

impl From<App> for alarms::Sources {
    fn from(App { alarms, plant, ledger, history, usage, .. }: App) -> Self {
        Self { alarms, plant, ledger, history, usage }
    }
}

impl App {
    /// Opens the data folder and starts polling. It needs an actix system.
    pub async fn start(config: Config, bench: Option<crate::demo::Bench>) -> anyhow::Result<Self> {
        Self::start_on(Thread::start(), config, bench).await
    }

    /// The same, with the buses on `thread` as far as it can carry them.
    pub(crate) async fn start_on(
        thread: Thread,
        config: Config,
        bench: Option<crate::demo::Bench>,
    ) -> anyhow::Result<Self> {
        let config = Arc::new(config);
        raise_file_limit(&config);
        let ledger = Ledger::open(&config.server.data_dir, &config.server.site).await?;
        let access = Access::open(&config.server.data_dir).await?;
        let usage = Usage::open(&config.server.data_dir).await?;
        let started = (ledger.clone(), Arc::clone(&config));
        thread.prepare(async move || Ok(service::audit_start(&started.0, &started.1).await?)).await?;
        let history = History::open_with(&config.server.data_dir, &config.server.history_limits()).await;
        let alarms = Alarms::open(&config.server.data_dir).await;
        service::raise_config_warnings(&alarms, &config);
        let plant = Plant::start_on(thread, config, ledger.clone()).await?;
        let services = crane::Services {
            ledger: ledger.clone(),
            alarms: alarms.clone(),
            history: history.clone(),
            usage: usage.clone(),
        };
        let cranes = Cranes::start(&plant, services).await?;
        let counters = Counters::start(&plant, ledger.clone(), &usage).await?;
        let sources = alarms::Sources {
            alarms: alarms.clone(),
            plant: plant.clone(),
            ledger: ledger.clone(),
            history: history.clone(),
            usage: usage.clone(),
        };
        let watching = Arc::new(parking_lot::Mutex::new(vec![alarms::watch(sources), history.follow(&plant)]));
        let tickets = crate::tickets::Tickets::start(&plant, &ledger).await?;
        let checks = Checks::new(plant.clone(), ledger.clone(), alarms.clone());
        watching.lock().push(checks.watch());
        let lists = crate::gate::Lists::open(&plant.config().server.data_dir, &ledger).await;
        let backups = Backups::start(&plant, &ledger, &alarms)?;
        let service = Service::new(Parts {
            plant: plant.clone(),
            ledger: ledger.clone(),
            access: access.clone(),
            history: history.clone(),
            alarms: alarms.clone(),
            checks,
            cranes: cranes.clone(),
            counters: counters.clone(),
            tickets,
            lists: lists.clone(),
            backups: backups.clone(),
            bench: bench.clone(),
        });
        let uplink = Uplink::start(service.clone());
        Ok(Self {
            notifier: Notifier::start(service.clone()),
            modbus_server: ModbusServer::start(service.clone()),
            #[cfg(feature = "opcua")]
            opcua: crate::uplink::opcua::Opcua::start(service.clone()),
            plant,
            ledger,
            access,
            history,
            alarms,
            cranes,
            counters,
            usage,
            uplink,
            backups,
            bench,
            service,
            lists,
            watching,
        })
    }

    /// The config in force.
    pub fn config(&self) -> Arc<Config> {
        self.plant.config()
    }

    /// Reads the config file again for `actor`, and says what changed. Either way it is audited.
    pub async fn reload(&self, actor: &str) -> Result<String, reload::ReloadError> {
        self.service.reload(actor).await.map(String::from)
    }

    /// Tells endless responses to end, so that the web server can drain.
    pub fn begin_stop(&self) {
        self.service.begin_stop();
    }

    /// Whether [`Self::begin_stop`] was called.
    pub fn is_stopping(&self) -> bool {
        self.service.is_stopping()
    }

    /// Stops polling, and writes all that is waiting. [`Ledger::nothing_lost`] then tells whether that was done.
    pub async fn close(&self) {
        self.ledger.begin_stop();
        // First, or the silence of the stopping plant would raise alarms.
        self.watching.lock().clear();
        self.modbus_server.close();
        self.notifier.close().await;
        #[cfg(feature = "opcua")]
        self.opcua.close().await;
        self.backups.close().await;
        self.cranes.close().await;
        self.plant.close().await;
        self.ledger.wait_for_instruments().await;
        self.counters.close().await;
        self.usage.close().await;
        self.lists.close().await;
        self.history.close().await;
        self.alarms.close().await;
        // Awaited, so that the broker gets the chain to its very end.
        let stopped = Audit::new(SERVER, "server.stopped", phrase!("server-stopped"));
        if self.ledger.audit(stopped.clone()).await.is_err() {
            self.ledger.note(stopped);
        }
        self.uplink.close().await;
        self.ledger.close().await;
        self.access.close().await;
    }
}
