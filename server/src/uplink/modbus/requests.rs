//! Answers one client's requests.

use std::sync::Arc;
use std::time::Duration;

use futures_util::future::BoxFuture;
use tokio_modbus::{ExceptionCode, Request, Response, SlaveRequest};

use super::clients::Client;
use crate::service::Service;
use crate::service::plc::{ModbusServerConfig, REGISTERS};
use crate::text::Message;

/// The most registers that Modbus lets one request ask for.
const MAX_QUANTITY: u16 = 125;
/// A client past its rate waits this long for each refusal, so that refusing it cannot take up a whole core.
const BUSY_PAUSE: Duration = Duration::from_millis(1);
/// The functions that write coils, registers or files.
const WRITES: [u8; 7] = [5, 6, 15, 16, 21, 22, 23];

pub(super) struct Answers {
    pub(super) service: Service,
    pub(super) client: Arc<Client>,
}

impl tokio_modbus::server::Service for Answers {
    type Request = SlaveRequest<'static>;
    type Response = Response;
    type Exception = ExceptionCode;
    type Future = BoxFuture<'static, Result<Response, ExceptionCode>>;

    fn call(&self, request: Self::Request) -> Self::Future {
        let outcome = match &self.service.config().modbus_server {
            Some(config) => self.answer(config, &request).map_err(|(exception, why)| {
                self.client.count_refusal(why);
                exception
            }),
            None => Err(ExceptionCode::GatewayPathUnavailable),
        };
        Box::pin(async move {
            if outcome == Err(ExceptionCode::ServerDeviceBusy) {
                tokio::time::sleep(BUSY_PAUSE).await;
            }
            outcome
        })
    }
}

impl Answers {
    fn answer(
        &self,
        config: &ModbusServerConfig,
        asked: &SlaveRequest<'_>,
    ) -> Result<Response, (ExceptionCode, Message)> {
        if self.client.count_request() > config.max_requests_per_s {
            return Err((ExceptionCode::ServerDeviceBusy, message!("plc-too-fast", most = config.max_requests_per_s)));
        }
        let (first, quantity, response): (_, _, fn(Vec<u16>) -> Response) = match asked.request {
            Request::ReadHoldingRegisters(first, quantity) => (first, quantity, Response::ReadHoldingRegisters),
            Request::ReadInputRegisters(first, quantity) => (first, quantity, Response::ReadInputRegisters),
            _ => {
                return Err((
                    ExceptionCode::IllegalFunction,
                    self.refuse_function(asked.request.function_code().value()),
                ));
            }
        };
        let Some(served) = config.units.get(&asked.slave) else {
            return Err((ExceptionCode::GatewayPathUnavailable, message!("plc-no-such-unit", number = asked.slave)));
        };
        let outside = || message!("plc-outside-registers", first, quantity, last = REGISTERS - 1);
        if !(1..=MAX_QUANTITY).contains(&quantity) {
            return Err((ExceptionCode::IllegalDataValue, outside()));
        }
        let registers = self.service.plc_reading(served).registers();
        let wanted = registers.get(first.into()..usize::from(first) + usize::from(quantity));
        wanted.map(|wanted| response(wanted.into())).ok_or_else(|| (ExceptionCode::IllegalDataAddress, outside()))
    }

    /// An attempt to write is audited.
    fn refuse_function(&self, function: u8) -> Message {
        let why = message!("plc-read-only", function);
        if WRITES.contains(&function) {
            self.service.refuse_plc(self.client.address().ip(), why.clone());
        }
        why
    }
}
