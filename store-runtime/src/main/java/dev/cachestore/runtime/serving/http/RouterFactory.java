package dev.cachestore.runtime.serving.http;

import dev.cachestore.protocol.json.Json;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;

/** Answers that both ports give, and the router of the admin port. */
final class RouterFactory {

    private RouterFactory() {}

    /** A router whose errors are problems. {@code routes} tells a user who is lost what there is. */
    static Router create(Vertx vertx, String routes) {
        return Router.router(vertx)
                .errorHandler(
                        400, context -> ProblemException.badRequest(routes).send(context.response()))
                .errorHandler(
                        404, context -> new ProblemException(404, "No such route", routes).send(context.response()))
                .errorHandler(
                        405,
                        context -> new ProblemException(405, "Method not allowed", routes).send(context.response()))
                .errorHandler(
                        500, context -> ProblemException.bug(context.failure()).send(context.response()));
    }

    static Future<Void> json(HttpServerResponse response, Object body) {
        return response.putHeader(HttpHeaders.CONTENT_TYPE, "application/json")
                .putHeader(HttpHeaders.CACHE_CONTROL, "no-store")
                .end(Json.write(body) + "\n");
    }
}
