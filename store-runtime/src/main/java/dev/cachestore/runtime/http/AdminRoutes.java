package dev.cachestore.runtime.http;

import dev.cachestore.runtime.store.Store;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.function.Supplier;

/** The admin port: probes, metrics and the status. */
final class AdminRoutes {
    private AdminRoutes() {}

    static Router create(Vertx vertx, Store store, Supplier<String> metrics) {
        Router router = Routers.create(vertx, "The admin port has GET /healthz, /readyz, /metrics and /status.");
        router.get("/healthz")
                .handler(context ->
                        probe(context, store.isAlive(), "A thread has died; the log says why. Restart the process."));
        router.get("/readyz")
                .handler(context ->
                        probe(context, store.isReady(), "The pod is loading or stopping; /status says more."));
        router.get("/status").handler(context -> Routers.json(context.response(), store.status()));
        router.get("/metrics")
                .handler(context -> context.response()
                        .putHeader(HttpHeaders.CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")
                        .end(metrics.get()));
        return router;
    }

    private static void probe(RoutingContext context, boolean passes, String otherwise) {
        if (passes) {
            context.response().putHeader(HttpHeaders.CONTENT_TYPE, "text/plain").end("ok\n");
        } else {
            Problem.unavailable(otherwise).send(context.response());
        }
    }
}
