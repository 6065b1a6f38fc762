//! The calls that the page makes. Each is a post of JSON, and has JSON for its reply.

use std::time::Duration;

use serde::{Deserialize, Deserializer, Serialize};
use sipha::backend::Backend;

use super::bases::Bases;
use super::http::{Response, Status};
use super::tabs::Tabs;
use super::{Example, grammar, input};

pub struct Api {
    examples: Vec<Example>,
    bases: Bases,
    tabs: Tabs<input::Tab>,
    parse_time: Duration,
}

impl Api {
    pub fn new(examples: Vec<Example>, bases: Bases, parse_time: Duration) -> Self {
        Self { examples, bases, tabs: Tabs::new(), parse_time }
    }

    pub(super) fn call(&self, path: &str, body: &[u8]) -> Result<Response, Response> {
        match path {
            "/api/examples" => reply(Ok(&self.examples)),
            "/api/grammar" => reply(grammar::check(&request(body)?, &self.bases)),
            "/api/input" => {
                reply(input::parse(request(body)?, &self.tabs, &self.bases, self.parse_time))
            }
            _ => Err(Response::not_found()),
        }
    }
}

/// A grammar's text, and the backend to run it on.
#[derive(Deserialize, PartialEq)]
pub struct Source {
    pub text: String,
    #[serde(deserialize_with = "backend")]
    pub backend: Backend,
}

fn backend<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Backend, D::Error> {
    String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
}

fn request<'de, T: Deserialize<'de>>(body: &'de [u8]) -> Result<T, Response> {
    serde_json::from_slice(body).map_err(|error| Response::error(Status::BadRequest, error))
}

fn reply(outcome: Result<impl Serialize, String>) -> Result<Response, Response> {
    let value = outcome.map_err(|reason| Response::error(Status::Unprocessable, reason))?;
    let json = serde_json::to_string(&value).expect("a reply has no map, so it is valid JSON");
    Ok(Response::ok("application/json", json))
}
