package dev.cachestore.runtime.http;

import dev.cachestore.protocol.json.Json;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;

/** An error answer, as {@code application/problem+json} (RFC 9457). The detail says what to do next. */
final class Problem extends RuntimeException {
    private record Body(String title, int status, String detail) {}

    private final int status;
    private final String title;

    Problem(int status, String title, String detail) {
        super(detail, null, false, false);
        this.status = status;
        this.title = title;
    }

    static Problem badRequest(String detail) {
        return new Problem(400, "Bad request", detail);
    }

    static Problem unavailable(String detail) {
        return new Problem(503, "Unavailable", detail);
    }

    void send(HttpServerResponse response) {
        if (status == 503) {
            response.putHeader(HttpHeaders.RETRY_AFTER, "1");
        }
        response.setStatusCode(status)
                .putHeader(HttpHeaders.CONTENT_TYPE, "application/problem+json")
                .putHeader(HttpHeaders.CACHE_CONTROL, "no-store")
                .end(Json.write(new Body(title, status, String.valueOf(getMessage()))) + "\n");
    }
}
