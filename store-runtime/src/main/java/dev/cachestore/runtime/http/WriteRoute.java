package dev.cachestore.runtime.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cachestore.protocol.changelog.Stamp;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.protocol.status.FaultException;
import dev.cachestore.runtime.codec.JsonText;
import dev.cachestore.runtime.codec.Unfit;
import dev.cachestore.runtime.config.Settings;
import dev.cachestore.runtime.freshness.Demand;
import dev.cachestore.runtime.loop.Moment;
import dev.cachestore.runtime.routing.Answer;
import dev.cachestore.runtime.routing.Lookup;
import dev.cachestore.runtime.routing.Read;
import dev.cachestore.runtime.writing.SourceWriter;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;

/** {@code PUT}, {@code POST} and {@code DELETE}: look at the key, write to the source, and wait until that is readable. */
final class WriteRoute {
    private final Shared shared;
    private final Settings settings;
    private final Lookup lookup;
    private final KeyRoute keys;

    WriteRoute(Shared shared, Settings settings, Lookup lookup, KeyRoute keys) {
        this.shared = shared;
        this.settings = settings;
        this.lookup = lookup;
        this.keys = keys;
    }

    Future<Void> toKey(HttpServerRequest request, String rawKey) {
        byte[] key = Query.of(request, Route.KEY).key(Query.percentDecode(rawKey));
        return request.method().equals(HttpMethod.DELETE)
                ? write(request, key, null, "")
                : Bodies.receive(request, shared.inFlight(), body -> write(request, key, body, request.uri()));
    }

    Future<Void> toCollection(HttpServerRequest request) {
        Query query = Query.of(request, Route.COLLECTION);
        String field = settings.routes().keyField();
        if (field.isEmpty()) {
            throw Problem.badRequest("Put the key in the path, or set http.keyField to the body's field that has it.");
        }
        return Bodies.receive(
                request,
                shared.inFlight(),
                body -> offLoop(() -> keyIn(body, field))
                        .compose(key ->
                                write(request, query.key(key), body, request.path() + "/" + Query.percentEncode(key))));
    }

    private Future<Void> write(HttpServerRequest request, byte[] typed, byte @Nullable [] body, String location) {
        // A browser sends a form's POST to another site without asking it first.
        if (request.headers().contains(HttpHeaders.ORIGIN)
                && !"same-origin".equals(request.getHeader("Sec-Fetch-Site"))) {
            throw new Problem(
                    403, "Forbidden", "A page of another site may not write. Send the request with no Origin header.");
        }
        for (CharSequence condition : List.of(HttpHeaders.IF_MATCH, HttpHeaders.IF_NONE_MATCH)) {
            if (request.headers().contains(condition)) {
                throw Problem.badRequest("A write cannot be conditional, as others may write to the topic. Leave out "
                        + condition + ".");
            }
        }
        byte[] key = keys.canonical(typed);
        boolean creates = request.method().equals(HttpMethod.POST);
        Demand demand = creates || body == null ? Demand.levelAt(Moment.now()) : Demand.NONE;
        return lookup.read(new Read(key, demand), true).compose(answer -> {
            Optional<Answer.Found> before = answer.found();
            if (creates && before.isPresent()) {
                throw new Problem(409, "Key exists", "The key has a value. To replace it, use PUT.");
            }
            if (body == null && before.isEmpty()) {
                throw Problem.noSuchKey();
            }
            HttpServerResponse response = request.response();
            return produce(typed, body, before.map(Answer.Found::stamp).orElse(null))
                    .compose(written -> {
                        response.putHeader(KeyRoute.POSITION_HEADER, written.partition() + ":" + written.offset());
                        return lookup.awaitOnHolders(
                                new Read(key, Demand.after(written.partition(), written.offset())));
                    })
                    .compose(readable -> {
                        if (!readable) {
                            throw Problem.unavailable(
                                    "The write is in the source topic, but cannot be read yet. Read with after= its Source-Position.");
                        }
                        if (body == null) {
                            return keys.send(request, before.orElseThrow());
                        }
                        return (creates
                                        ? response.setStatusCode(201).putHeader(HttpHeaders.LOCATION, location)
                                        : response.setStatusCode(204))
                                .end();
                    });
        });
    }

    private Future<RecordMetadata> produce(byte[] key, byte @Nullable [] body, @Nullable Stamp current) {
        SourceWriter writer = lookup.engine().writer();
        return offLoop(() -> writer.send(writer.prepare(key, body, current)))
                .compose(sent -> Future.fromCompletionStage(sent, shared.vertx().getOrCreateContext()))
                .recover(error -> Future.failedFuture(explain(error)));
    }

    private Throwable explain(Throwable error) {
        if (error instanceof RecordTooLargeException) {
            return new Problem(
                    413, "Too large", "The record is more than the source topic's max.message.bytes allows.");
        }
        if (!(error instanceof KafkaException)) {
            return error;
        }
        Fault fault = Fault.of(error, settings.kafka().brokers());
        boolean known = error instanceof FaultException || fault.kind() == Fault.Kind.KafkaRefused;
        return Problem.unavailable(
                known
                        ? "Nothing was written. " + fault.message()
                        : "Kafka did not confirm the write, so it may or may not have been made. Send it again.");
    }

    private <T> Future<T> offLoop(Callable<T> work) {
        return shared.writers()
                .executeBlocking(work, false)
                .recover(error -> Future.failedFuture(
                        error instanceof Unfit
                                ? new Problem(
                                        422, "Does not fit", "Nothing was written, because " + error.getMessage() + ".")
                                : error));
    }

    private static byte[] keyIn(byte[] body, String field) {
        JsonNode key = JsonText.read(body).path(field);
        if (key.isMissingNode() || key.isNull()) {
            throw new Unfit("field " + field + ", which is the key, is missing");
        }
        return key.isTextual() ? key.asText().getBytes(UTF_8) : JsonText.write(key);
    }
}
