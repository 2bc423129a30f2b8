#[tokio::main]
async fn main() {
    let app = streex::SingleStoreApp::<String, String>::new().await;
    app.start().await.expect("streex has stopped");
}
