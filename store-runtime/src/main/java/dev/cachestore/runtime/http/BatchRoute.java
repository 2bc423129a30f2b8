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
import dev.cachestore.runtime.table.Entry;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServerRequest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;

/** {@code POST /batch/STORE}. Keys are read a few at a time, and fewer once a value has turned out large. */
final class BatchRoute {
    private static final int FIRST_WINDOW = 4;
    private static final int WIDEST_WINDOW = 32;
    private static final int WINDOW_BYTES = 256 << 10;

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
            return Future.all(answers)
                    .compose(all -> send(answers.stream().map(Future::result).toList()))
                    .map(sent -> done < asked.size());
        }

        /** Answers beyond a piece's worth are let go, and asked for again. So is one that may only have lacked room. */
        private Future<Void> send(List<Answer> answers) {
            Map<String, Entry> found = new LinkedHashMap<>();
            long bytes = 0;
            int taken = 0;
            while (taken < answers.size()
                    && bytes < WINDOW_BYTES
                    && (answers.size() == 1 || !(answers.get(taken) instanceof Answer.Unknown))) {
                Entry entry =
                        answers.get(taken++).found().map(Answer.Found::entry).orElse(null);
                String name = asked.get(done++).name();
                if (entry != null) {
                    found.put(name, entry);
                    bytes += entry.size();
                }
            }
            window = bytes < WINDOW_BYTES && taken == answers.size()
                    ? Math.min(WIDEST_WINDOW, 2 * window)
                    : Math.max(1, taken);
            return shared.send(bytes, () -> render(found), out::write);
        }

        private byte[] render(Map<String, Entry> found) {
            found.forEach((name, entry) -> {
                text.text(separator).string(name).text(":").value(entry.stamp().contentType(), entry.value());
                separator = ",";
            });
            return text.take();
        }
    }
}
