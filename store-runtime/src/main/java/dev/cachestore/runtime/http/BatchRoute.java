package dev.cachestore.runtime.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cachestore.protocol.limits.Limit;
import dev.cachestore.runtime.codec.JsonText;
import dev.cachestore.runtime.codec.KeyFormat;
import dev.cachestore.runtime.codec.Unfit;
import dev.cachestore.runtime.config.Settings;
import dev.cachestore.runtime.routing.Answer;
import dev.cachestore.runtime.routing.Lookup;
import dev.cachestore.runtime.routing.Read;
import dev.cachestore.runtime.routing.Steps;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServerRequest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;

/** {@code POST /batch/STORE}. Keys are read a few at a time, and fewer once a value has turned out large. */
final class BatchRoute {
    private static final int FIRST_WINDOW = 4;
    private static final int WIDEST_WINDOW = 64;
    private static final int WINDOW_BYTES = 1 << 20;

    private final Shared shared;
    private final KeyFormat format;
    private final Lookup lookup;
    private final KeyRoute keys;

    /** A key by the name that the client gave it. */
    private record Asked(String name, Read read) {}

    BatchRoute(Shared shared, Settings settings, Lookup lookup, KeyRoute keys) {
        this.shared = shared;
        this.format = settings.source().keyFormat();
        this.lookup = lookup;
        this.keys = keys;
    }

    Future<Void> read(HttpServerRequest request) {
        Query query = Query.of(request, Route.BATCH);
        return Bodies.receive(
                request,
                shared.inFlight(),
                body -> offLoop(() -> parse(body, query)).compose(asked -> new Run(request, asked).answer()));
    }

    /** One key at a time, so that a body of millions is refused at the limit rather than built. */
    private List<Asked> parse(byte[] body, Query query) {
        Map<String, Asked> asked = new LinkedHashMap<>();
        int[] count = {0};
        try {
            JsonText.forEachItem(body, item -> {
                if (++count[0] > Limit.BATCH_KEYS.most()) {
                    throw new Problem(
                            413,
                            "Too large",
                            "A batch may have at most %d keys. Send several.".formatted(Limit.BATCH_KEYS.most()));
                }
                if (item.isNull() || (item.isContainerNode() && format != KeyFormat.REGISTRY)) {
                    throw new Unfit("item " + count[0] + " is not a string or a number");
                }
                String name = item.isTextual() ? item.asText() : item.toString();
                asked.put(
                        name,
                        new Asked(name, new Read(keys.canonical(query.key(name.getBytes(UTF_8))), query.demand())));
            });
        } catch (Unfit e) {
            throw Problem.badRequest(
                    "The body must be a JSON array of keys, such as [\"a\",\"b\"], but " + e.getMessage() + ".");
        }
        return List.copyOf(asked.values());
    }

    private <T> Future<T> offLoop(Callable<T> work) {
        return shared.scanners().executeBlocking(work, false);
    }

    private final class Run {
        private final List<Asked> asked;
        private final Outflow out;
        private final Rendering text = new Rendering(format).text("{");
        private int done;
        private int window = FIRST_WINDOW;
        private int largest = 1;
        private String separator = "";

        Run(HttpServerRequest request, List<Asked> asked) {
            this.asked = asked;
            this.out = new Outflow(request, "application/json");
        }

        Future<Void> answer() {
            return Steps.repeat(shared.vertx(), this::step).compose(all -> out.end("}\n"));
        }

        private Future<Boolean> step() {
            List<Asked> some = asked.subList(done, Math.min(asked.size(), done + window));
            List<Future<Answer>> answers =
                    some.stream().map(key -> lookup.read(key.read(), true)).toList();
            done += some.size();
            return Future.all(answers)
                    .compose(all -> offLoop(() -> render(some, answers)))
                    .compose(bytes -> shared.inFlight().with(bytes.length, () -> out.write(bytes)))
                    .map(done < asked.size());
        }

        private byte[] render(List<Asked> some, List<Future<Answer>> answers) {
            for (int at = 0; at < some.size(); at++) {
                String name = some.get(at).name();
                answers.get(at).result().found().ifPresent(found -> {
                    text.text(separator)
                            .string(name)
                            .text(":")
                            .value(found.stamp().contentType(), found.value());
                    separator = ",";
                    largest = Math.max(largest, found.value().length);
                });
            }
            window = Math.max(1, Math.min(Math.min(WIDEST_WINDOW, 2 * window), WINDOW_BYTES / largest));
            return text.take();
        }
    }
}
