package dev.cachestore.runtime;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import com.google.common.base.Strings;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.cachestore.protocol.json.Json;
import dev.cachestore.testkit.HttpTestClient;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Many requests at once. Each must get its answer, or a 503 that says when to come back. */
final class RequestBurst {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final HttpTestClient server;
    private final List<CompletableFuture<String>> outcomes = new ArrayList<>();

    RequestBurst(HttpTestClient server) {
        this.server = server;
    }

    /** A batch of the keys {@code k0} and up, each padded to a length. */
    static String batchOf(int keys, int length) {
        return Json.write(IntStream.range(0, keys)
                .mapToObj(i -> Strings.padEnd("k" + i, length, 'x'))
                .toList());
    }

    @CanIgnoreReturnValue
    RequestBurst get(int count, String kind, String path) {
        return send(count, kind, "GET", index -> path, new byte[0]);
    }

    @CanIgnoreReturnValue
    RequestBurst send(int count, String kind, String method, IntFunction<String> path, byte[] body) {
        for (int index = 0; index < count; index++) {
            HttpRequest request = HttpRequest.newBuilder(URI.create(server.base() + path.apply(index)))
                    .method(
                            method,
                            index % 4 == 3 && body.length > 0
                                    ? HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body))
                                    : HttpRequest.BodyPublishers.ofByteArray(body))
                    .timeout(Duration.ofMinutes(3))
                    .build();
            outcomes.add(CLIENT.sendAsync(request, HttpResponse.BodyHandlers.discarding())
                    .handle((answer, failure) ->
                            kind + " " + (failure == null ? outcome(answer) : "failed: " + failure)));
        }
        return this;
    }

    boolean isOver() {
        return outcomes.stream().allMatch(CompletableFuture::isDone);
    }

    /** Waits, and counts them as "KIND STATUS". */
    Map<String, Long> outcomes() {
        return outcomes.stream()
                .map(CompletableFuture::join)
                .collect(groupingBy(outcome -> outcome, TreeMap::new, counting()));
    }

    private static String outcome(HttpResponse<?> answer) {
        boolean leftToGuess = answer.statusCode() == 503
                && answer.headers().firstValue("Retry-After").isEmpty();
        return answer.statusCode() + (leftToGuess ? " with no Retry-After" : "");
    }
}
