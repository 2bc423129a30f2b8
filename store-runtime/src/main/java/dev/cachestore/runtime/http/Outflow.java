package dev.cachestore.runtime.http;

import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClosedException;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;

/**
 * An answer of unknown length. Its start is held back, so that an early failure can still be a 503. After a later one,
 * the connection is cut before the body's end, which no HTTP/1.1 client takes for success.
 */
final class Outflow {
    private static final int HELD_BYTES = 256 << 10;

    private final HttpServerRequest request;
    private final String type;
    private Buffer held = Buffer.buffer();

    Outflow(HttpServerRequest request, String type) {
        this.request = request;
        this.type = type;
    }

    /** Completes when there is room for more. */
    Future<Void> write(byte[] piece) {
        if (request.response().closed()) {
            return Future.failedFuture(new HttpClosedException("The client has gone"));
        }
        if (held.appendBytes(piece).length() < HELD_BYTES) {
            return Future.succeededFuture();
        }
        if (request.version() == HttpVersion.HTTP_1_0) {
            return Future.failedFuture(new Problem(
                    505,
                    "HTTP/1.1 needed",
                    "In HTTP/1.0, a long answer that is cut short looks whole. Use HTTP/1.1, also in any proxy."));
        }
        Buffer full = held;
        held = Buffer.buffer();
        if (!request.response().headWritten()) {
            head().setChunked(true);
        }
        return Bodies.taken(request, request.response().write(full), Bodies.PATIENCE);
    }

    Future<Void> end(String last) {
        HttpServerResponse response = request.response().headWritten() ? request.response() : head();
        return Bodies.taken(request, response.end(held.appendString(last)), Bodies.PATIENCE);
    }

    private HttpServerResponse head() {
        return request.response()
                .putHeader(HttpHeaders.CONTENT_TYPE, type)
                .putHeader(HttpHeaders.CACHE_CONTROL, "no-store");
    }
}
