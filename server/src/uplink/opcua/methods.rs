//! The methods of a scale. Each is one of the pages' commands, with the same role and the same record.

use std::collections::HashMap;
use std::net::IpAddr;

use chrono::Utc;
use opcua::server::node_manager::MethodCall;
use opcua::types::{DiagnosticBits, DiagnosticInfo, StatusCode};

use super::members::{Item, OF_A_SCALE};
use super::space::{Node, Registered, Space};
use super::weight::Weight;
use crate::service::accounts::{Caller, Role, lacks_role};
use crate::service::commands::{Action, Command, Completed, Failure, daily_role};
use crate::service::records::{Record, Weighing};
use crate::text::{Message, Worded};

/// Why a method was not done, with the reason for people where there is one.
type Refusal = (StatusCode, Option<Message>);

/// Whether `role` may call the method with this browse name.
pub(super) fn may_call(role: Role, method: &str) -> bool {
    let item = OF_A_SCALE.iter().find(|member| member.shape.name == method).map(|member| member.item);
    matches!(item, Some(Item::Command(command)) if role.includes(daily_role(command)))
}

pub(super) async fn call(space: &Space, caller: Option<&Caller>, from: IpAddr, call: &mut MethodCall) {
    let (status, why) = carry_out(space, caller, from, call).await.err().unwrap_or((StatusCode::Good, None));
    call.set_status(status);
    if let Some(why) = why.filter(|_| call.diagnostic_bits() != DiagnosticBits::empty()) {
        call.set_diagnostic_info(DiagnosticInfo { additional_info: Some(why.as_str().into()), ..Default::default() });
    }
}

async fn carry_out(space: &Space, caller: Option<&Caller>, from: IpAddr, call: &MethodCall) -> Result<(), Refusal> {
    let invalid = (StatusCode::BadMethodInvalid, None);
    let Node::Unit(unit) = space.find(call.object_id()).ok_or((StatusCode::BadNodeIdUnknown, None))? else {
        return Err(invalid);
    };
    // A client may name the scale's own method, or the one that its type declares.
    let member = match space.find(call.method_id()) {
        Some(Node::Fixed(declared)) => unit.member(declared.shape.name),
        Some(Node::Member(owner, member, _)) if owner.id == unit.id => Some(member),
        _ => None,
    };
    let Some((Item::Command(command), name)) = member.map(|member| (member.item, member.shape.name)) else {
        return Err(invalid);
    };
    let method = format!("{}.{name}", unit.id);
    let Some(caller) = caller else {
        let why = match daily_role(command) {
            Role::Operator => message!("opcua-anonymous-cannot-weigh", method),
            _ => message!("opcua-anonymous-reads-only", method),
        };
        space.service.refuse_opcua(from, &why);
        return Err((StatusCode::BadUserAccessDenied, Some(why)));
    };
    // The service would refuse it too, but this entry in the audit log names the method.
    if let Some(why) = lacks_role(caller, daily_role(command)) {
        let refusal = space.service.forbid(caller, "Call", &method, why);
        return Err((StatusCode::BadUserAccessDenied, Some(refusal.message())));
    }
    if !call.arguments().is_empty() {
        return Err((StatusCode::BadTooManyArguments, None));
    }
    let done = space.service.command(caller, &unit.id, Command::named(command), None).await;
    if command == Action::WEIGH.name {
        note_weighing(&mut space.registered.lock(), unit.id, &done);
    }
    done.map(drop).map_err(|failure| (status(&failure), Some(failure.message())))
}

/// Once a newer weighing may exist, the older one must go, or a client would take it as a sign to weigh again.
fn note_weighing(all: &mut HashMap<String, Registered>, id: String, done: &Result<Completed, Failure>) {
    let newest = match done {
        Ok(done) => done.weighing.clone().and_then(registered),
        Err(Failure::Unknown(_)) => None,
        Err(_) => return,
    };
    all.remove(&id);
    all.extend(newest.map(|weighing| (id, weighing)));
}

fn status(failure: &Failure) -> StatusCode {
    match failure {
        Failure::NoInstrument => StatusCode::BadNodeIdUnknown,
        Failure::Invalid(_) => StatusCode::BadMethodInvalid,
        Failure::Forbidden(_) => StatusCode::BadUserAccessDenied,
        Failure::Refused(_) | Failure::Running | Failure::KeyReused => StatusCode::BadInvalidState,
        Failure::Unknown(_) => StatusCode::BadTimeout,
        Failure::Ledger(_) => StatusCode::BadResourceUnavailable,
    }
}

fn registered(Record { body, recorded_at, .. }: Record<Weighing>) -> Option<Registered> {
    let [gross, net, tare] = [body.gross, body.net, body.tare].map(|weight| weight?.parse().ok());
    let weight = Weight::new(gross, net)?;
    Some(Registered {
        weight: Weight { tare: tare.or(weight.tare), ..weight },
        unit: body.unit,
        alibi_id: body.alibi_id,
        at: recorded_at.parse().unwrap_or_else(|_| Utc::now()),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_weighing_in_doubt_clears_the_last_one_and_a_refused_one_does_not() {
        let weight = Weight::new(Some(50.into()), Some(50.into())).unwrap();
        let last = Registered { weight, unit: "kg".into(), alibi_id: Some(1), at: Utc::now() };
        let mut all = HashMap::from([("unit".to_owned(), last)]);
        let why = || Failure::NoInstrument.message();
        note_weighing(&mut all, "unit".into(), &Err(Failure::Refused(why())));
        assert!(all.contains_key("unit"));
        note_weighing(&mut all, "unit".into(), &Err(Failure::Unknown(why())));
        assert!(all.is_empty());
    }
}
