package dev.cachestore.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.cachestore.protocol.json.Json;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.protocol.status.PodStatus;
import dev.cachestore.testkit.ChildProcess;
import dev.cachestore.testkit.HttpTestClient;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;

/** One pod of a {@link TestStore}, seen from outside. */
final class TestPod {
    final HttpTestClient http;
    final HttpTestClient admin;

    /** Null for a pod in this JVM. */
    final ChildProcess process;

    private final Runnable end;
    private final AtomicBoolean ended = new AtomicBoolean();

    TestPod(HttpTestClient http, HttpTestClient admin, Runnable end, ChildProcess process) {
        this.http = http;
        this.admin = admin;
        this.end = end;
        this.process = process;
    }

    TestPod ready() {
        await().untilAsserted(() -> assertThat(admin.get("/readyz").status())
                .as(() -> admin.get("/status").text())
                .isEqualTo(200));
        return this;
    }

    HttpTestClient.Reply get(String keyAndQuery, String... headers) {
        return http.get("/stores/test/" + keyAndQuery, headers);
    }

    /** "200 VALUE", or else the status alone. */
    String read(String keyAndQuery) {
        return get(keyAndQuery).brief();
    }

    TestPod flush() {
        HttpTestClient.Reply reply = http.send("POST", "/flush-store/test");
        assertThat(reply.status()).as(reply.text()).isEqualTo(200);
        return this;
    }

    PodStatus status() {
        return Json.read(admin.get("/status").text(), PodStatus.class);
    }

    Fault awaitFault(Fault.Kind kind) {
        return awaitFault(fault -> fault.kind() == kind);
    }

    Fault awaitFaultSaying(String words) {
        return awaitFault(fault -> fault.message().contains(words));
    }

    /** The first answer to a read that is neither 503 nor missing. */
    String firstAnswer(String keyAndQuery) {
        return await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .until(() -> read(keyAndQuery), answer -> !answer.equals("503") && !answer.equals("0"));
    }

    private Fault awaitFault(Predicate<Fault> wanted) {
        return await().until(
                        () -> admin.get("/healthz").status() == 0
                                ? Optional.<Fault>empty()
                                : status().faults().stream().filter(wanted).findAny(),
                        Optional::isPresent)
                .orElseThrow();
    }

    /** A clean stop for a pod in this JVM, and SIGKILL for a process. */
    void stop() {
        if (!ended.getAndSet(true)) {
            end.run();
        }
    }
}
