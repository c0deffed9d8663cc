//! Under Lambda, connections open before a request needs them, and that request then uses them.

#![allow(clippy::unwrap_used, reason = "a panic is how a test fails")]

use http::Method;
use sayso_runtime::store::Key;
use sayso_runtime::{BackEnd, Environment, Fallback, Settings, Upstream};
use tempfile::TempDir;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};

async fn on_lambda(folder: &TempDir) -> (Environment, TcpListener) {
    let server = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", server.local_addr().unwrap());
    let settings = Settings::new([
        ("AWS_LAMBDA_RUNTIME_API", "127.0.0.1:1"),
        ("AWS_ENDPOINT_URL", &url),
        ("AWS_REGION", "us-east-1"),
        ("AWS_ACCESS_KEY_ID", "test"),
        ("AWS_SECRET_ACCESS_KEY", "test"),
        ("SAYSO_DATA_DIR", folder.path().to_str().unwrap()),
        ("SAYSO_TABLE", "sayso"),
        ("SAYSO_LIBRARY", "subsonic"),
        ("SAYSO_LIBRARY_URL", &url),
    ]);
    let environment = Environment::open(settings.unwrap(), Fallback::Memory).await;
    (environment.unwrap(), server)
}

/// No other connection is ever accepted, so a request can only be answered on this one.
async fn first_request(mut connection: TcpStream) -> String {
    let mut request = [0; 4096];
    let length = connection.read(&mut request).await.unwrap();
    let reply = b"HTTP/1.1 200 OK\r\nx-amzn-requestid: 1\r\ncontent-length: 2\r\n\r\n{}";
    connection.write_all(reply).await.unwrap();
    String::from_utf8_lossy(request.get(..length).unwrap()).into_owned()
}

/// Lets the client see that its connection is open. The test has one thread, so yielding is enough.
async fn accept(server: &TcpListener) -> TcpStream {
    let (connection, _) = server.accept().await.unwrap();
    for _ in 0..200 {
        tokio::task::yield_now().await;
    }
    connection
}

#[tokio::test]
async fn the_stores_first_call_finds_a_connection_on_which_nothing_was_sent() {
    let folder = TempDir::new().unwrap();
    let (environment, server) = on_lambda(&folder).await;
    environment.connect_store_early();
    let (connection, key) = (accept(&server).await, Key::new("space", "first"));
    let (request, item) = tokio::join!(first_request(connection), environment.store().get(&key));
    assert!(request.contains("space#first"), "{request}");
    assert_eq!(item.unwrap(), None);
}

#[tokio::test]
async fn so_does_the_back_ends() {
    let folder = TempDir::new().unwrap();
    let (environment, server) = on_lambda(&folder).await;
    let upstream = Upstream::new(&environment, BackEnd::Library, &[]).unwrap();
    upstream.connect_early();
    let connection = accept(&server).await;
    let call = upstream
        .request(Method::GET, upstream.base().join("first").unwrap())
        .await;
    let (request, reply) = tokio::join!(first_request(connection), call.unwrap().send());
    assert!(request.starts_with("GET /first "), "{request}");
    assert_eq!(reply.unwrap().status(), 200);
}
