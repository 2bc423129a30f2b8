package dev.cachestore.runtime.serving.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Lists;
import dev.cachestore.protocol.limits.Limit;
import dev.cachestore.runtime.config.StoreSettings;
import dev.cachestore.runtime.format.InvalidDataException;
import dev.cachestore.runtime.format.JsonText;
import dev.cachestore.runtime.format.KeyFormat;
import dev.cachestore.runtime.serving.budget.RequestMemory;
import dev.cachestore.runtime.serving.budget.Reservation;
import dev.cachestore.runtime.serving.routing.RequestRouter;
import dev.cachestore.runtime.serving.routing.RequestScope;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServerRequest;
import java.nio.ByteBuffer;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** {@code POST /batch/STORE}.  */
final class BatchRoute {
    /** What a name takes beyond its bytes: while the body is parsed, and afterwards. */
    private static final int PARSED_NAME_BYTES = 104;

    private static final int KEPT_NAME_BYTES = 24;

    private final HttpResources resources;
    private final KeyFormat format;
    private final RequestRouter router;
    private final KeyRoute keys;

    BatchRoute(HttpResources resources, StoreSettings settings, RequestRouter router, KeyRoute keys) {
        this.resources = resources;
        this.format = settings.source().keyFormat();
        this.router = router;
        this.keys = keys;
    }

    Future<Void> read(HttpServerRequest request, RequestScope scope) {
        QueryParameters query = QueryParameters.of(request, Route.BATCH);
        Reservation parsing = scope.reserve(RequestMemory.Use.TRANSFER);
        Reservation kept = scope.longAnswerMemory();
        return HttpBodies.receive(request, parsing)
                .compose(body -> resources.scanners().executeBlocking(() -> parse(body, query, parsing, kept), false))
                .andThen(parsed -> parsing.close())
                .compose(names -> answer(request, scope, query, names));
    }

    /** Gives the keys as the client named them. One at a time, so that a body of millions is refused rather than built. */
    private List<byte[]> parse(byte[] body, QueryParameters query, Reservation parsing, Reservation kept) {
        Set<ByteBuffer> names = new LinkedHashSet<>();
        int[] count = {0};
        kept.acquire(body.length); // The names are no longer than their text.
        try {
            JsonText.forEachKey(body, found -> {
                if (++count[0] > Limit.BATCH_KEYS.max()) {
                    throw new ProblemException(
                            413,
                            "Too large",
                            "A batch may have at most %d keys. Send several.".formatted(Limit.BATCH_KEYS.max()));
                }
                JsonNode item = found.orElseThrow(ProblemException::keyTooLong);
                if (item.isNull() || (item.isContainerNode() && !format.isStructured())) {
                    throw new InvalidDataException("item " + count[0] + " is not a string or a number");
                }
                parsing.acquire(PARSED_NAME_BYTES);
                byte[] name = (item.isTextual() ? item.asText() : item.toString()).getBytes(UTF_8);
                var unused = keys.canonical(query.key(name));
                names.add(ByteBuffer.wrap(name));
            });
        } catch (InvalidDataException e) {
            throw ProblemException.badRequest(
                    "The body must be a JSON array of keys, such as [\"a\",\"b\"], but " + e.getMessage() + ".");
        }
        kept.acquire((long) KEPT_NAME_BYTES * names.size());
        return names.stream().map(ByteBuffer::array).toList();
    }

    private Future<Void> answer(
            HttpServerRequest request, RequestScope scope, QueryParameters query, List<byte[]> names) {
        StreamingResponse out = new StreamingResponse(resources.vertx(), request, scope, "application/json");
        ManyKeyReader reader = new ManyKeyReader(resources, router, scope, query.freshness(), format, out);
        return reader.send(
                        Lists.transform(names, name -> keys.canonical(query.key(name))),
                        (text, place, entry, isFirst) -> {
                            text.text(isFirst ? "{" : ",")
                                    .string(names.get(place))
                                    .text(":")
                                    .value(entry.origin().contentType(), entry.valueView());
                            return true;
                        })
                .compose(all -> out.end(reader.anySent() ? "}\n" : "{}\n"));
    }
}
