//! Kinds, states and transitions as text in `alarms.db`, under the names that the API gives them.

use serde::Serialize;
use serde::de::DeserializeOwned;
use sqlx::encode::IsNull;
use sqlx::error::BoxDynError;
use sqlx::sqlite::{SqliteArgumentsBuffer, SqliteTypeInfo, SqliteValueRef};
use sqlx::{Decode, Encode, Sqlite, Type};

use crate::alarms::journal::Transition;
use crate::alarms::kind::Kind;
use crate::alarms::state::State;

macro_rules! text_columns {
    ($($type:ty: $name:ident, $named:ident;)*) => {$(
        impl Type<Sqlite> for $type {
            fn type_info() -> SqliteTypeInfo {
                <str as Type<Sqlite>>::type_info()
            }
        }

        impl Encode<'_, Sqlite> for $type {
            fn encode_by_ref(&self, arguments: &mut SqliteArgumentsBuffer) -> Result<IsNull, BoxDynError> {
                <String as Encode<Sqlite>>::encode($name(self)?, arguments)
            }
        }

        impl Decode<'_, Sqlite> for $type {
            fn decode(value: SqliteValueRef<'_>) -> Result<Self, BoxDynError> {
                $named(<&str as Decode<Sqlite>>::decode(value)?)
            }
        }
    )*};
}

text_columns! {
    Kind: json_name, of_json_name;
    State: json_name, of_json_name;
    Transition: transition_name, transition_named;
}

fn json_name(value: &impl Serialize) -> Result<String, BoxDynError> {
    Ok(serde_json::from_value(serde_json::to_value(value)?)?)
}

fn of_json_name<T: DeserializeOwned>(name: &str) -> Result<T, BoxDynError> {
    Ok(serde_json::from_value(name.into())?)
}

fn transition_name(transition: &Transition) -> Result<String, BoxDynError> {
    Ok(transition.name().into())
}

fn transition_named(name: &str) -> Result<Transition, BoxDynError> {
    Ok(Transition::NAMED.iter().find(|(known, _)| *known == name).ok_or(name)?.1)
}
