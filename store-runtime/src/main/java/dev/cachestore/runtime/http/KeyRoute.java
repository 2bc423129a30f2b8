package dev.cachestore.runtime.http;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import dev.cachestore.runtime.config.Settings;
import dev.cachestore.runtime.routing.Answer;
import dev.cachestore.runtime.routing.Lookup;
import dev.cachestore.runtime.routing.Peers;
import dev.cachestore.runtime.routing.Read;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import java.time.Duration;
import java.util.HexFormat;

/** {@code GET} and {@code HEAD /stores/STORE/KEY}. */
final class KeyRoute {
    static final String POSITION_HEADER = "Source-Position";

    /** An ETag is a hash of the value alone, so that every pod and every release gives the same. */
    private static final Hasher64 ETAGS = Hashing.xxh3_64();

    private final Lookup lookup;
    private final String prefix;
    private final String cacheControl;
    private final String whenUnavailable;

    KeyRoute(Settings settings, Lookup lookup) {
        this.lookup = lookup;
        this.prefix = "/stores/" + settings.store() + "/";
        Duration maxAge = settings.listeners().cacheMaxAge();
        this.cacheControl = maxAge.isZero() ? "no-cache" : "max-age=" + maxAge.toSeconds();
        this.whenUnavailable = " Try again; /status-store/" + settings.store() + " says more.";
    }

    boolean matches(String path) {
        return path.startsWith(prefix);
    }

    void handle(HttpServerRequest request, boolean fromPeer) {
        if (!request.method().equals(HttpMethod.GET) && !request.method().equals(HttpMethod.HEAD)) {
            request.response().putHeader(HttpHeaders.ALLOW, "GET, HEAD");
            throw new Problem(
                    405,
                    "Method not allowed",
                    "Keys are read with GET or HEAD. To change one, write to the source topic.");
        }
        Read read = ReadParser.parse(request.path().substring(prefix.length()), request.query());
        lookup.read(read, !fromPeer).onSuccess(answer -> {
            if (answer instanceof Answer.Found found) {
                if (fromPeer) {
                    request.response()
                            .putHeader(
                                    Peers.STAMP_HEADER,
                                    HexFormat.of().formatHex(found.stamp().encode()));
                }
                // A cached answer would not be as fresh as the same URL demands the next time.
                send(request, found, read.conditions().isEmpty() ? cacheControl : "no-cache");
            } else if (answer instanceof Answer.Unknown unknown) {
                Problem.unavailable(unknown.reason() + whenUnavailable).send(request.response());
            } else {
                new Problem(404, "No such key", "The source topic has no value for this key, or has deleted it.")
                        .send(request.response());
            }
        });
    }

    private static void send(HttpServerRequest request, Answer.Found found, String cacheControl) {
        String etag = '"' + HexFormat.of().toHexDigits(ETAGS.hashBytesToLong(found.value())) + '"';
        HttpServerResponse response = request.response()
                .putHeader(HttpHeaders.ETAG, etag)
                .putHeader(HttpHeaders.CACHE_CONTROL, cacheControl)
                .putHeader(POSITION_HEADER, found.stamp().position());
        if (isKnown(request, etag)) {
            response.setStatusCode(304).end();
            return;
        }
        response.putHeader(HttpHeaders.CONTENT_TYPE, found.stamp().contentType().mediaType())
                .putHeader(
                        "X-Content-Type-Options", "nosniff") // A value is anyone's text, and must not run in a browser.
                .putHeader(HttpHeaders.CONTENT_LENGTH, String.valueOf(found.value().length))
                .end(Buffer.buffer(found.value()));
    }

    /** If-None-Match compares weakly, so a tag matches with or without its {@code W/}. */
    private static boolean isKnown(HttpServerRequest request, String etag) {
        return request.headers().contains(HttpHeaders.IF_NONE_MATCH)
                && request.headers().getAll(HttpHeaders.IF_NONE_MATCH).stream()
                        .anyMatch(tags -> tags.equals("*") || tags.contains(etag));
    }
}
