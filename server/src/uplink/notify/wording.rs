//! Puts alarms into a channel's words, and into a webhook's JSON.

use std::collections::BTreeMap;

use chrono::{DateTime, Utc};
use serde_json::{Value, json};

use super::news::{AlarmNews, Event, Outgoing, new_id};
use crate::service::Service;
use crate::service::alarms::{Kind, State};
use crate::service::notifications::{ChannelConfig, Target};
use crate::text::{Language, Message};
use crate::zone::Zone;

/// How many alarms a digest's text lists. A chat takes only short messages, and its JSON has them all.
const MAX_WEBHOOK_LINES: usize = 15;
const MAX_MAIL_LINES: usize = 200;

/// What a channel's messages are written with.
pub(super) struct Wording<'a> {
    service: &'a Service,
    channel: &'a ChannelConfig,
    site: String,
    zone: Zone,
    language: Language,
}

impl<'a> Wording<'a> {
    pub(super) fn new(service: &'a Service, channel: &'a ChannelConfig) -> Self {
        let server = &service.config().server;
        let language = channel.language.unwrap_or(server.language);
        Self { service, channel, site: server.site.clone(), zone: server.zone(), language }
    }

    pub(super) fn alarm(&self, id: &str, news: &AlarmNews) -> Outgoing {
        let subject = self.service.alarm_subject(&news.subject, news.kind);
        let mut lines = Vec::new();
        if !news.detail.is_empty() {
            lines.push(match news.event {
                Event::Acknowledged => message!("notify-acknowledged-by", who = news.detail),
                _ => message!("page-sentence", reason = news.detail),
            });
        }
        if news.event == Event::Escalated && news.state == Some(State::ReturnedUnacknowledged) {
            lines.push(message!("notify-has-cleared-since"));
        }
        lines.push(message!("notify-priority", priority = news.kind.priority().label()));
        lines.push(message!("notify-time", time = self.time(news.at)));
        let path = subject.path_at(&news.at).unwrap_or_else(|| "/alarms".into());
        self.outgoing(id.into(), self.headline(news), lines, &path, self.fields(news))
    }

    /// `changes` are oldest first. Each alarm gets one line, which gives its last change.
    pub(super) fn digest(&self, id: String, changes: &[&AlarmNews], dropped: u64) -> Outgoing {
        let mut by_alarm = BTreeMap::new();
        for news in changes {
            let (last, calls) =
                by_alarm.entry((news.kind.priority(), &news.subject, news.kind)).or_insert((news, 0_u32));
            *last = news;
            *calls += u32::from(news.is_call());
        }
        let mut alarms: Vec<_> = by_alarm.into_values().collect();
        alarms.sort_by_key(|(last, _)| (last.kind.priority(), !last.is_call()));
        let most = if matches!(self.channel.target, Target::Mail(_)) { MAX_MAIL_LINES } else { MAX_WEBHOOK_LINES };
        let mut lines = Vec::new();
        let mut listed = Vec::new();
        for (news, count) in &alarms {
            if lines.len() < most {
                lines.push(message!(
                    "notify-digest-line",
                    time = self.time(news.at),
                    headline = self.headline(news),
                    count
                ));
            }
            let mut fields = self.fields(news);
            fields["count"] = json!(count);
            listed.push(fields);
        }
        lines.extend((alarms.len() > most).then(|| message!("notify-and-more", count = alarms.len() - most)));
        lines.extend((dropped > 0).then(|| message!("notify-digest-dropped", count = dropped)));
        let fields = json!({
            "kind": "digest",
            "priority": changes.iter().map(|news| news.kind.priority()).min(),
            "state": state(alarms.iter().filter_map(|(last, _)| last.state).min()),
            "count": changes.len(),
            "dropped": dropped,
            "alarms": listed,
        });
        let headline = message!("notify-digest", changes = changes.len(), alarms = alarms.len());
        self.outgoing(id, headline, lines, "/alarms", fields)
    }

    pub(super) fn test(&self, actor: &str) -> Outgoing {
        let line = message!("notify-test-text", actor, id = self.channel.id, time = self.time(Utc::now()));
        self.outgoing(new_id(), message!("notify-test"), vec![line], "/notifications", json!({ "kind": "test" }))
    }

    /// Adds the site and the link. What `fields` lacks of the members that every message has is filled in.
    pub(super) fn outgoing(
        &self,
        id: String,
        summary: Message,
        lines: Vec<Message>,
        path: &str,
        fields: Value,
    ) -> Outgoing {
        let link = self.channel.pages_url.as_ref().map(|pages| format!("{pages}{path}"));
        let mut all = json!({
            "subject": "", "priority": "low", "state": state(None), "site": self.site, "link": link,
        });
        if let (Some(all), Value::Object(fields)) = (all.as_object_mut(), fields) {
            all.extend(fields);
        }
        let lines: Vec<_> = lines.iter().map(|line| self.one_line(line)).chain(link).collect();
        let headline = format!("[{}] {}", self.site, self.one_line(&summary));
        Outgoing { id, summary, headline, body: lines.join("\n"), fields: all }
    }

    /// With the zone's abbreviation, since the reader may be elsewhere.
    pub(super) fn time(&self, at: DateTime<Utc>) -> String {
        let local = at.with_timezone(&self.zone);
        format!("{} {}", self.language.time(&local), local.format("%Z"))
    }

    pub(super) fn name(&self, subject: &str, kind: Kind) -> Message {
        self.service.alarm_subject(subject, kind).name
    }

    /// No name, comment or device's answer can begin a line of its own.
    fn one_line(&self, message: &Message) -> String {
        let breaks_line = |each: char| each.is_control() || matches!(each, '\u{2028}' | '\u{2029}');
        self.language.words(message).replace(breaks_line, " ")
    }

    fn headline(&self, news: &AlarmNews) -> Message {
        let title = news.kind.title();
        let subject = self.name(&news.subject, news.kind);
        match news.event {
            Event::Raised => message!("notify-raised", title, subject),
            Event::Escalated => message!("notify-escalated", title, subject),
            Event::Cleared => message!("notify-cleared", title, subject),
            Event::Acknowledged => message!("notify-acknowledged", title, subject),
        }
    }

    fn fields(&self, news: &AlarmNews) -> Value {
        json!({
            "kind": news.kind,
            "subject": news.subject,
            "priority": news.kind.priority(),
            "state": state(news.state),
            "event": news.event,
            "at": news.at,
            "name": self.one_line(&self.name(&news.subject, news.kind)),
            "detail": news.detail,
        })
    }
}

fn state(state: Option<State>) -> Value {
    state.map_or(json!("normal"), |state| json!(state))
}
