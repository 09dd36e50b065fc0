//! Lets sessions in: the users and tokens of the pages over an encrypted channel, and anonymous readers if allowed.

use std::sync::Arc;

use async_trait::async_trait;
use opcua::server::ServerEndpoint;
use opcua::server::authenticator::{AuthManager, Password, UserToken, user_pass_security_policy_id};
use opcua::types::{Error, MessageSecurityMode, StatusCode, UserTokenPolicy, UserTokenType};

use super::peers::Peers;
use crate::service::accounts;

pub(super) struct SignIn {
    pub(super) peers: Arc<Peers>,
    pub(super) anonymous: bool,
}

fn refusal(status: StatusCode) -> Error {
    Error::new(status, status.to_string())
}

#[async_trait]
impl AuthManager for SignIn {
    fn user_token_policies(&self, endpoint: &ServerEndpoint) -> Vec<UserTokenPolicy> {
        self.peers.recognise();
        // On an unencrypted channel anybody could have the server decrypt a "password" with its private key.
        let is_encrypted = endpoint.message_security_mode() == MessageSecurityMode::SignAndEncrypt;
        let password = is_encrypted.then(|| UserTokenPolicy {
            policy_id: user_pass_security_policy_id(endpoint),
            token_type: UserTokenType::UserName,
            ..UserTokenPolicy::default()
        });
        password.into_iter().chain(self.anonymous.then(UserTokenPolicy::anonymous)).collect()
    }

    async fn authenticate_anonymous_token(&self, _: &ServerEndpoint) -> Result<(), Error> {
        let is_allowed = self.anonymous && self.peers.current().is_some();
        if is_allowed { Ok(()) } else { Err(refusal(StatusCode::BadIdentityTokenRejected)) }
    }

    async fn authenticate_username_identity_token(
        &self,
        _: &ServerEndpoint,
        name: &str,
        password: &Password,
    ) -> Result<UserToken, Error> {
        let peer = self.peers.current().filter(|peer| peer.certificate.get().is_some());
        let peer = peer.ok_or_else(|| refusal(StatusCode::BadIdentityTokenRejected))?;
        let from = peer.address.to_string();
        // Not in the catalogue: the protocol's name.
        let outcome = self.peers.service.accounts().log_in(name, password.get(), &from, "OPC UA").await;

        let login = outcome.map_err(|error| match error {
            accounts::Error::System(_) => refusal(StatusCode::BadResourceUnavailable),
            _ => refusal(StatusCode::BadUserAccessDenied),
        })?;
        let token = UserToken(login.key());
        if peer.add(login) { Ok(token) } else { Err(refusal(StatusCode::BadTooManySessions)) }
    }
}
