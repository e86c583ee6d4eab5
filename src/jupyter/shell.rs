//! Answers the requests of the shell channel, one after another.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::Receiver;
use std::time::Duration;

use serde_json::{Value, json};

use super::cell::Cell;
use super::history::History;
use super::outputs;
use super::server::Link;
use super::wire::Request;
use crate::language::{Completeness, Event, Formats, Session, completeness};
use crate::watch::{self, Update};
use crate::work::Context;

/// A cell can fail before the rest of a "Run All" has arrived. Its reply waits for a pause this long, so that
/// exactly the cells that were sent without knowledge of the failure are aborted.
const STRAGGLER_WAIT: Duration = Duration::from_millis(30);
const MAX_STRAGGLERS: usize = 100_000;

pub struct Shell {
    session: Session,
    requests: Receiver<Request>,
    /// Requests that were waiting when a cell failed.
    stragglers: VecDeque<Request>,
    execution_count: u64,
    history: History,
    /// The latest client to ask whether code is complete, which only consoles do.
    console: Option<String>,
}

impl Shell {
    pub fn new(session: Session, requests: Receiver<Request>) -> Shell {
        let (stragglers, history) = Default::default();
        Shell { session, requests, stragglers, execution_count: 0, history, console: None }
    }

    pub fn serve(mut self, link: &Link) {
        loop {
            let straggler = self.stragglers.pop_front();
            let aborted = straggler.is_some();
            let Some(request) = straggler.or_else(|| self.requests.recv().ok()) else { return };
            // Made before `busy` goes out, so that an interrupt sent in answer to it cannot be lost.
            let context = link.new_context();
            link.answer(&request, || {
                let handle = AssertUnwindSafe(|| self.handle(link, &request, &context, aborted));
                catch_unwind(handle).unwrap_or_else(|_| Some(self.refusal("InternalError", "a fault in Casewise")))
            });
        }
    }

    fn handle(&mut self, link: &Link, request: &Request, context: &Context, aborted: bool) -> Option<Value> {
        let content = &request.content;
        // Cursors count code points, and one beyond the code stands at its end.
        let cursor =
            |code: &str| code.chars().take(content["cursor_pos"].as_u64().map_or(usize::MAX, |n| n as usize)).count();
        Some(match (request.kind.as_str(), content["code"].as_str()) {
            // With a count, JupyterLab would number the cell as if it had run.
            ("execute_request", _) if aborted => json!({"status": "aborted"}),
            ("execute_request", Some(code)) => self.execute(link, request, context, code),
            ("complete_request", Some(code)) => self.complete(code, cursor(code)),
            ("inspect_request", Some(code)) => {
                let found = self.session.inspect(code, cursor(code));
                let data = found.as_ref().map_or(json!({}), |text| json!({"text/plain": text}));
                json!({"status": "ok", "found": found.is_some(), "data": data, "metadata": {}})
            }
            ("is_complete_request", Some(code)) => {
                self.console = Some(request.session.clone());
                match completeness(code) {
                    Completeness::Complete => json!({"status": "complete"}),
                    Completeness::Incomplete => json!({"status": "incomplete", "indent": "  "}),
                    Completeness::Invalid => json!({"status": "invalid"}),
                }
            }
            ("execute_request" | "complete_request" | "inspect_request" | "is_complete_request", None) => {
                self.refusal("ProtocolError", "the request has no \"code\" that is valid text")
            }
            ("history_request", _) => json!({"status": "ok", "history": self.history.answer(content)}),
            ("comm_info_request", _) => json!({"status": "ok", "comms": {}}),
            ("comm_open", _) => {
                link.publish(request, ("comm_close", json!({"comm_id": content["comm_id"], "data": {}})));
                return None;
            }
            _ => return link.general_reply(request),
        })
    }

    fn refusal(&self, name: &str, message: &str) -> Value {
        json!({
            "status": "error",
            "execution_count": self.execution_count,
            "ename": name,
            "evalue": message,
            "traceback": [format!("{name}: {message}")],
        })
    }

    fn execute(&mut self, link: &Link, request: &Request, context: &Context, code: &str) -> Value {
        let flag = |name: &str, default| request.content[name].as_bool().unwrap_or(default);
        let silent = flag("silent", false);
        let stored = !silent && flag("store_history", true);
        let on_console = self.console.as_ref() == Some(&request.session);
        self.execution_count += u64::from(stored);
        let count = self.execution_count;
        if on_console && matches!(code.trim(), "exit" | "quit" | "exit()" | "quit()") {
            let payload = json!([{"source": "ask_exit", "keepkernel": false}]);
            return json!({"status": "ok", "execution_count": count, "payload": payload, "user_expressions": {}});
        }
        let mut last_text = None;
        let outcome = if silent {
            watch::execute(&mut self.session, code, context, Formats::TEXT, &mut drop)
        } else {
            link.publish(request, ("execute_input", json!({"code": code, "execution_count": count})));
            let mut cell = Cell::new(link, request, count, on_console);
            let outcome = watch::execute(&mut self.session, code, context, Formats::NOTEBOOK, &mut |update| {
                if let Update::Event(Event::Output(output)) = &update {
                    last_text = Some(output.text().to_owned());
                }
                cell.show(update);
            });
            cell.finish(outcome.as_ref().err());
            outcome
        };
        if stored {
            self.history.record(count, code, last_text);
        }
        let mut reply = match outcome {
            Ok(()) => {
                let asked = request.content["user_expressions"].as_object().into_iter().flatten();
                let values: Value = asked.map(|(name, code)| (name, self.user_expression(code, context))).collect();
                json!({"status": "ok", "payload": [], "user_expressions": values})
            }
            Err(error) => {
                if !silent && flag("stop_on_error", true) {
                    let arrivals = std::iter::from_fn(|| self.requests.recv_timeout(STRAGGLER_WAIT).ok());
                    self.stragglers.extend(arrivals.take(MAX_STRAGGLERS));
                }
                with_status(outputs::of_error(&error).1, "error")
            }
        };
        reply["execution_count"] = count.into();
        reply
    }

    fn user_expression(&mut self, code: &Value, context: &Context) -> Value {
        let Some(code) = code.as_str() else { return self.refusal("ProtocolError", "the expression is not text") };
        let mut bundle = json!({"data": {}, "metadata": {}});
        let outcome = watch::execute(&mut self.session, code, context, Formats::NOTEBOOK, &mut |update| {
            if let Update::Event(Event::Output(output)) = update {
                bundle = outputs::bundle(&output);
            }
        });
        match outcome {
            Ok(()) => with_status(bundle, "ok"),
            Err(error) => with_status(outputs::of_error(&error).1, "error"),
        }
    }

    fn complete(&self, code: &str, cursor: usize) -> Value {
        let completion = self.session.complete(code, cursor);
        let (start, end) = (completion.start, completion.end);
        let typed = |(text, kind)| json!({"start": start, "end": end, "text": text, "type": kind});
        let types: Value = completion.matches.iter().zip(&completion.kinds).map(typed).collect();
        json!({
            "status": "ok",
            "matches": completion.matches,
            "cursor_start": start,
            "cursor_end": end,
            "metadata": {"_jupyter_types_experimental": types},
        })
    }
}

fn with_status(mut content: Value, status: &str) -> Value {
    content["status"] = status.into();
    content
}
