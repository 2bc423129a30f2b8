package dev.cachestore.runtime.http;

import dev.cachestore.protocol.json.Json;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the routers of both ports have in common. */
final class Routers {
    private static final Logger LOG = LoggerFactory.getLogger(Routers.class);

    private Routers() {}

    /** A router whose errors are problems. {@code routes} tells a user who is lost what there is. */
    static Router create(Vertx vertx, String routes) {
        return Router.router(vertx)
                .errorHandler(400, context -> Problem.badRequest(routes).send(context.response()))
                .errorHandler(404, context -> new Problem(404, "No such route", routes).send(context.response()))
                .errorHandler(405, context -> new Problem(405, "Method not allowed", routes).send(context.response()))
                .errorHandler(500, context -> {
                    LOG.error("A request failed.", context.failure());
                    new Problem(500, "Internal error", "This is a bug. The pod's log has the cause.")
                            .send(context.response());
                });
    }

    static void json(HttpServerResponse response, Object body) {
        response.putHeader(HttpHeaders.CONTENT_TYPE, "application/json")
                .putHeader(HttpHeaders.CACHE_CONTROL, "no-store")
                .end(Json.write(body) + "\n");
    }
}
