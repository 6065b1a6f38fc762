//! The life of a connection: `initialize`, the work, `shutdown` and `exit`.

use std::io::{self, BufRead, Write};
use std::process::ExitCode;

use lsp_server::{ErrorCode, Notification, Request};
use lsp_types::notification::{Exit, Notification as _};
use lsp_types::request::{Initialize, Request as _, Shutdown};

use crate::client::Client;
use crate::protocol::framing::{Frame, Frames};
use crate::protocol::message::{Answer, Incoming, Outbox, answer, error};
use crate::settings::Settings;
use crate::workspace::Workspace;

enum Phase {
    Starting,
    Working(Workspace),
    ShutDown,
}

pub struct Connection<'s, 'o> {
    settings: Settings<'s>,
    outbox: Outbox<'o>,
    phase: Phase,
}

impl<'s, 'o> Connection<'s, 'o> {
    pub fn new(settings: Settings<'s>, output: &'o mut dyn Write) -> Self {
        Self { settings, outbox: Outbox(output), phase: Phase::Starting }
    }

    pub fn serve(mut self, input: &mut dyn BufRead) -> io::Result<ExitCode> {
        let mut frames = Frames::new(input);
        loop {
            let message = match frames.read()? {
                Frame::Body(body) => Incoming::decode(body),
                Frame::BadHeader => {
                    let why = "a header needs a `Content-Length` of at most 2 GiB";
                    Incoming::Invalid(None, error(ErrorCode::ParseError, why))
                }
                Frame::End => break,
            };
            match message {
                Incoming::Request(Request { id, method, params }) => {
                    let answer = self.answer(&method, params);
                    self.outbox.reply(Some(id), answer)?;
                }
                Incoming::Notification(it) if it.method == Exit::METHOD => break,
                Incoming::Notification(Notification { method, params }) => {
                    if let Phase::Working(workspace) = &mut self.phase {
                        workspace.follow(&method, params, &mut self.settings, &mut self.outbox)?;
                    }
                }
                Incoming::Response => {}
                Incoming::Invalid(id, error) => self.outbox.reply(id, Err(error))?,
            }
        }
        Ok(match self.phase {
            Phase::ShutDown => ExitCode::SUCCESS,
            Phase::Starting | Phase::Working(_) => ExitCode::FAILURE,
        })
    }

    fn answer(&mut self, method: &str, params: serde_json::Value) -> Answer {
        match (&self.phase, method) {
            (Phase::Starting, Initialize::METHOD) if params.is_object() => {
                let workspace =
                    Workspace::new(Client::new(&params["capabilities"]), &self.settings);
                let offer = workspace.offer();
                self.phase = Phase::Working(workspace);
                answer(offer)
            }
            (Phase::Starting, Initialize::METHOD) => {
                Err(error(ErrorCode::InvalidParams, "`params` must be an object"))
            }
            (Phase::Starting, _) => {
                Err(error(ErrorCode::ServerNotInitialized, "`initialize` must come first"))
            }
            (Phase::Working(_), Initialize::METHOD) => {
                Err(error(ErrorCode::InvalidRequest, "the server is already initialized"))
            }
            (Phase::Working(_), Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                answer(())
            }
            (Phase::Working(workspace), _) => workspace.answer(method, params),
            (Phase::ShutDown, _) => {
                Err(error(ErrorCode::InvalidRequest, "only `exit` can follow `shutdown`"))
            }
        }
    }
}
