package dev.cachestore.runtime.http;

import dev.cachestore.runtime.routing.Lookup;
import dev.cachestore.runtime.routing.Peers;
import dev.cachestore.runtime.store.Engine;
import dev.cachestore.runtime.store.Store;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import java.util.Map;

/** The data port, for one event loop. */
final class DataRoutes implements Handler<HttpServerRequest> {
    private final Store store;
    private final Lookup lookup;
    private final KeyRoute keys;
    private final Router router;

    DataRoutes(Vertx vertx, Store store) {
        this.store = store;
        this.lookup = new Lookup(vertx, store);
        this.keys = new KeyRoute(store.settings(), lookup);
        String name = store.settings().store();
        this.router = Routers.create(
                vertx,
                "This pod serves the store '%1$s': GET /stores/%1$s/KEY, GET /status-store/%1$s and POST /flush-store/%1$s."
                        .formatted(name));
        router.post("/flush-store/" + name).handler(context -> flush(context.request()));
        router.get("/status-store/" + name).handler(context -> Routers.json(context.response(), store.status()));
    }

    @Override
    public void handle(HttpServerRequest request) {
        if (store.isLeaving()) {
            // Kept-alive clients move to another pod now, rather than meet a closed socket later.
            request.response().putHeader(HttpHeaders.CONNECTION, HttpHeaders.CLOSE);
        }
        try {
            boolean fromPeer = recognisePeer(request);
            // Keys bypass the router, which would take 'a//b' and '..' for paths to tidy.
            if (request.path() != null && keys.matches(request.path())) {
                keys.handle(request, fromPeer);
            } else {
                router.handle(request);
            }
        } catch (Problem problem) {
            problem.send(request.response());
        }
    }

    private boolean recognisePeer(HttpServerRequest request) {
        String changelogId = request.getHeader(Peers.PEER_HEADER);
        if (changelogId == null) {
            return false;
        }
        Engine engine = store.engine();
        if (engine == null || !engine.changelog().id().equals(changelogId)) {
            throw Problem.unavailable("This pod has not opened that changelog. Ask another.");
        }
        request.response().putHeader(Peers.PEER_HEADER, changelogId);
        return true;
    }

    private void flush(HttpServerRequest request) {
        lookup.flush(request.getHeader(Peers.PEER_HEADER) == null).onSuccess(behind -> {
            if (behind.isEmpty()) {
                Routers.json(request.response(), Map.of("flushed", true));
            } else {
                Problem.unavailable(
                                "Not known to be level with the source: %s. Try again; /status-store/%s on a pod says more."
                                        .formatted(
                                                String.join(", ", behind),
                                                store.settings().store()))
                        .send(request.response());
            }
        });
    }
}
