//! The form of one bus, instrument or adder. Its fields come from the service, which asks the model's descriptor.

use actix_web::http::StatusCode;
use actix_web::{HttpResponse, web};
use askama::Template;
use serde::Deserialize;

use super::control::{Control, Sent, in_readers_form, values_in};
use crate::service::Service;
use crate::service::accounts::Caller;
use crate::service::plant_file::{Draft, Group, Kind, Values, fields, models};
use crate::text::{Message, Phrase};
use crate::web::Problem;
use crate::web::layout::{Layout, Notice, html_with};

/// One list offers every model with each of its protocols, so these two keys have no fields of their own.
const MAKE: [&str; 2] = ["model", "protocol"];
const FOLDED_GROUPS: [(Group, Phrase); 4] = [
    (Group::Levels, phrase!("page-plant-alarm-levels")),
    (Group::Check, phrase!("page-plant-checks")),
    (Group::Hoist, phrase!("page-plant-hoist")),
    (Group::Rare, phrase!("page-plant-more-settings")),
];

#[derive(Deserialize)]
pub(super) struct Address {
    kind: Kind,
    /// Absent for a table that is being added.
    id: Option<String>,
}

#[derive(Template)]
#[template(path = "plant_file/table.html")]
struct TablePage {
    layout: Layout,
    draft: Draft,
    version: String,
    /// The model and the protocol, with a slash between them.
    make: String,
    main: Vec<Control>,
    folded: Vec<(Phrase, Vec<Control>)>,
    ports: Vec<String>,
    objection: Option<Message>,
    needs_bus: bool,
}

impl TablePage {
    fn new(service: &Service, layout: Layout, draft: Draft, version: String) -> Self {
        let config = service.config();
        let mut known = config.values_of(draft.kind, &draft.id).filter(|_| !draft.is_new).unwrap_or_default();
        known.extend(draft.values.clone());
        let mut all = fields(&config, draft.kind, &known);
        let has_value = |key| draft.values.get(key).is_some_and(|value| !value.is_empty());
        all.retain(|field| !MAKE.contains(&field.key) && (field.applies || has_value(field.key)));
        let controls = |group| {
            let members = all.iter().filter(|field| field.group == group);
            members.map(|field| Control::new(field.clone(), "", &draft.values)).collect::<Vec<_>>()
        };
        let folded = FOLDED_GROUPS.into_iter().map(|(group, heading)| (heading, controls(group)));
        Self {
            layout,
            version,
            make: make_of(&draft.values),
            main: controls(Group::Main),
            folded: folded.filter(|(_, controls)| !controls.is_empty()).collect(),
            ports: if draft.kind == Kind::Bus { service.serial_ports() } else { Vec::new() },
            objection: service.plant_file_objection(),
            needs_bus: draft.kind == Kind::Instrument && config.buses.is_empty(),
            draft,
        }
    }

    fn title(&self) -> Message {
        let id = &self.draft.id;
        match (self.draft.kind, self.draft.is_new) {
            (Kind::Bus, true) => message!("page-plant-add-bus"),
            (Kind::Instrument, true) => message!("page-plant-add-instrument"),
            (Kind::Adder, true) => message!("page-plant-add-adder"),
            (Kind::Bus, false) => message!("page-plant-change-bus", id),
            (Kind::Instrument, false) => message!("page-plant-change-instrument", id),
            (Kind::Adder, false) => message!("page-plant-change-adder", id),
        }
    }

    fn address(&self) -> String {
        let Draft { kind, id, is_new, .. } = &self.draft;
        if *is_new { format!("/plant/{kind}") } else { format!("/plant/{kind}/{id}") }
    }

    fn is_instrument(&self) -> bool {
        self.draft.kind == Kind::Instrument
    }

    /// Each model's title, with the value and the protocol of each of its entries.
    fn makes(&self) -> Vec<(&'static str, Vec<(String, &'static str)>)> {
        let of_model = models().map(|model| {
            let entries = model.protocols.iter().map(|protocol| (format!("{model}/{protocol}"), protocol.name));
            (model.title, entries.collect())
        });
        of_model.collect()
    }

    fn has_values(&self, controls: &[Control]) -> bool {
        controls.iter().any(Control::has_value)
    }

    fn is_chosen(&self, make: &str) -> bool {
        self.make == make
    }
}

fn make_of(values: &Values) -> String {
    let names: Vec<_> = MAKE.iter().filter_map(|key| values.get(*key)).map(|name| name.to_lowercase()).collect();
    names.join("/")
}

pub(super) async fn page(
    service: web::Data<Service>,
    layout: Layout,
    address: web::Path<Address>,
) -> Result<HttpResponse, Problem> {
    let config = service.config();
    let Address { kind, id } = address.into_inner();
    let mut values = Values::new();
    if let Some(id) = &id {
        let missing = || Problem::not_found(message!("config-no-such-id", kind, id));
        values = config.values_of(kind, id).ok_or_else(missing)?;
    }
    let all = fields(&config, kind, &values);
    let draft = Draft { kind, is_new: id.is_none(), id: id.unwrap_or_default(), values: in_readers_form(values, &all) };
    Ok(html_with(StatusCode::OK, &TablePage::new(&service, layout, draft, config.digest.clone())))
}

pub(super) async fn save(
    service: web::Data<Service>,
    layout: Layout,
    caller: Caller,
    address: web::Path<Address>,
    web::Form(sent): web::Form<Sent>,
) -> HttpResponse {
    let Address { kind, id } = address.into_inner();
    let mut values = values_in(&sent, "");
    let mut take = |name| values.remove(name).unwrap_or_default();
    take("csrf");
    let version = take("version");
    let typed_id = take("id");
    let make = take("make");
    let drawn_make = take("drawn");
    let wants_fields = !take("redraw").is_empty();
    let old = id.as_ref().and_then(|id| service.config().values_of(kind, id)).unwrap_or_default();
    if let Some((model, protocol)) = make.split_once('/') {
        for (key, name) in MAKE.into_iter().zip([model, protocol]) {
            // The file may spell it in other letter cases, and that is no change.
            let written = old.get(key).filter(|written| written.eq_ignore_ascii_case(name));
            values.insert(key.into(), written.cloned().unwrap_or(name.into()));
        }
    }
    let draft = Draft { kind, is_new: id.is_none(), id: id.unwrap_or(typed_id), values };
    // Another model or protocol has other fields, which the user must see before anything is saved.
    if wants_fields || make != drawn_make {
        let is_surprise = !wants_fields && !drawn_make.is_empty();
        let layout =
            if is_surprise { layout.with(Notice::warning(phrase!("page-plant-other-fields"))) } else { layout };
        return html_with(StatusCode::OK, &TablePage::new(&service, layout, draft, version));
    }
    match service.save_tables(&caller, &version, vec![draft.clone()]).await {
        Ok(done) if kind == Kind::Bus && draft.is_new => Notice::done(done).redirect("/plant/instrument"),
        Ok(done) => Notice::done(done).redirect("/plant"),
        Err(refusal) => {
            let problem = Problem::from(refusal);
            html_with(problem.status, &TablePage::new(&service, layout.with(Notice::of(problem)), draft, version))
        }
    }
}

#[derive(Deserialize)]
pub(super) struct Removal {
    version: String,
}

pub(super) async fn remove(
    service: web::Data<Service>,
    caller: Caller,
    address: web::Path<(Kind, String)>,
    form: web::Form<Removal>,
) -> HttpResponse {
    let (kind, id) = address.into_inner();
    service
        .remove_table(&caller, &form.version, kind, &id)
        .await
        .map_or_else(Notice::of, Notice::done)
        .redirect("/plant")
}
