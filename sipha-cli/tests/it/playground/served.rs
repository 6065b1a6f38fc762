//! A playground that a test has started, and a client for it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::process::Child;
use std::time::Duration;

use serde_json::Value;

use crate::sandbox::Sandbox;

pub struct Served {
    child: Child,
    pub port: u16,
}

pub struct Response {
    pub status: u16,
    pub head: String,
    pub body: String,
}

impl Served {
    pub fn new() -> Self {
        Self::start(&Sandbox::new(), "")
    }

    pub fn start(sandbox: &Sandbox, arguments: &str) -> Self {
        let line = format!("playground --port 0 {arguments}");
        let mut served = Self { child: sandbox.command(line.trim()).spawn().unwrap(), port: 0 };
        let mut url = String::new();
        BufReader::new(served.child.stdout.as_mut().unwrap()).read_line(&mut url).unwrap();
        let port = url.strip_prefix("http://127.0.0.1:").and_then(|it| it.strip_suffix("/\n"));
        served.port = port.expect(&url).parse().unwrap();
        served
    }

    pub fn connect(&self) -> TcpStream {
        let stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        stream
    }

    /// Sends `head`, in which `|` ends a line, `HOST` is the server's and `PORT` its port.
    pub fn send(&self, head: &str, body: &str) -> Response {
        let head = head.replace("HOST", "127.0.0.1:PORT").replace("PORT", &self.port.to_string());
        let mut stream = self.connect();
        let request = format!("{}\r\n\r\n{body}", head.replace('|', "\r\n"));
        stream.write_all(request.as_bytes()).unwrap();
        Response::read(stream)
    }

    pub fn get(&self, path: &str) -> Response {
        self.send(&format!("GET {path} HTTP/1.1|Host: HOST"), "")
    }

    pub fn post(&self, name: &str, request: &Value) -> Response {
        let body = request.to_string();
        let head = format!(
            "POST /api/{name} HTTP/1.1|Host: HOST|Origin: http://HOST|\
             Content-Type: application/json|Content-Length: {}",
            body.len()
        );
        self.send(&head, &body)
    }

    #[track_caller]
    pub fn call(&self, name: &str, request: &Value) -> Value {
        let response = self.post(name, request);
        assert_eq!(response.status, 200, "{}", response.body);
        assert!(response.head.contains("Content-Type: application/json"));
        serde_json::from_str(&response.body).unwrap()
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Response {
    pub fn read(mut stream: TcpStream) -> Self {
        let mut text = String::new();
        stream.read_to_string(&mut text).unwrap();
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        let status = head.split(' ').nth(1).unwrap().parse().unwrap();
        Self { status, head: head.to_owned(), body: body.to_owned() }
    }
}
