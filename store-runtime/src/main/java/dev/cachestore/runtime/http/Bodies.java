package dev.cachestore.runtime.http;

import static java.util.Objects.requireNonNullElse;

import dev.cachestore.protocol.limits.Limit;
import dev.cachestore.runtime.routing.InFlight;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.impl.ConnectionBase;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Receives and sends bodies, within the limits on their size, on their time, and on how many are in memory. */
final class Bodies {
    /** For a client to send a body, or to take the next piece of one. */
    static final Duration PATIENCE = Duration.ofSeconds(30);

    private Bodies() {}

    /** To be called before the request's handler returns. The body keeps its room until the work is done. */
    static Future<Void> receive(HttpServerRequest request, InFlight inFlight, Function<byte[], Future<Void>> work) {
        String declared = request.getHeader(HttpHeaders.CONTENT_LENGTH);
        long length = declared != null
                ? Long.parseLong(declared)
                : request.headers().contains(HttpHeaders.TRANSFER_ENCODING) ? Limit.BODY_BYTES.most() : 0;
        if (length > Limit.BODY_BYTES.most()) {
            throw tooLarge();
        }
        if (!"identity".equals(requireNonNullElse(request.getHeader(HttpHeaders.CONTENT_ENCODING), "identity"))) {
            throw new Problem(415, "Unsupported encoding", "Send the body as it is, with no Content-Encoding.");
        }
        // One of unknown length is nearly always small, so it is counted as it turns out.
        return inFlight.with(
                declared == null ? length / 16 : length,
                () -> collect(request)
                        .compose(body -> inFlight.with(declared == null ? body.length : 0, () -> work.apply(body))));
    }

    /** Fails, and cuts the client off, unless it takes what was written in time. */
    static Future<Void> taken(HttpServerRequest request, Future<Void> written, Duration patience) {
        return written.succeeded()
                ? written
                : written.timeout(patience.toMillis(), TimeUnit.MILLISECONDS).onFailure(error -> cut(request));
    }

    /** Closes the socket now. Vert.x's own close would first wait for the client to take what is queued. */
    static void cut(HttpServerRequest request) {
        var unused =
                ((ConnectionBase) request.connection()).channelHandlerContext().close();
    }

    private static Future<byte[]> collect(HttpServerRequest request) {
        if ("100-continue".equalsIgnoreCase(request.getHeader(HttpHeaders.EXPECT))) {
            request.response().writeContinue();
        }
        Promise<Buffer> received = Promise.promise();
        Buffer body = Buffer.buffer();
        request.handler(piece -> {
                    if (body.length() + piece.length() > Limit.BODY_BYTES.most()) {
                        received.tryFail(tooLarge());
                    } else if (!received.future().isComplete()) {
                        body.appendBuffer(piece);
                    }
                })
                .exceptionHandler(error -> received.tryFail(Problem.badRequest("The body was cut short.")))
                .endHandler(end -> received.tryComplete(body));
        return received.future()
                .timeout(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                .recover(error -> {
                    received.tryFail(error);
                    return Future.failedFuture(
                            error instanceof Problem
                                    ? error
                                    : new Problem(
                                            408,
                                            "Request timeout",
                                            "Send the body within %d seconds.".formatted(PATIENCE.toSeconds())));
                })
                .map(Buffer::getBytes);
    }

    private static Problem tooLarge() {
        return new Problem(413, "Too large", "A body may have at most %d bytes.".formatted(Limit.BODY_BYTES.most()));
    }
}
