package dev.cachestore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cachestore.testkit.HttpTestClient;
import dev.cachestore.testkit.KafkaTestClient;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;

/** The fault test's writers and readers. They run until closed, and record all that they do. */
final class Traffic implements AutoCloseable {
    static final int KEYS = 600;

    private static final int WRITERS = 2;
    private static final Duration STALENESS = Duration.ofSeconds(2);
    private static final Duration TTL = Duration.ofDays(1);
    private static final Duration SHORT_LIFE = Duration.ofSeconds(10);

    final ReadWriteHistory history = new ReadWriteHistory();
    private final TestStore store;
    private final boolean expiring;
    private final Producer<byte[], byte[]> producer;
    private final AtomicLong timestamps = new AtomicLong();
    private final List<CompletableFuture<Void>> threads = new ArrayList<>();
    private volatile long lastWrittenAt;
    private volatile boolean running = true;
    private volatile boolean writing = true;

    /** Writes each key once. If the store has a ttl of a day and the index v, a third of the keys expire soon after each write. */
    Traffic(TestStore store, boolean expiring) {
        this.expiring = expiring;
        this.store = store;
        // It retries until it knows, so every write has an outcome.
        this.producer =
                store.kafka.producer(Map.of("linger.ms", 0, "request.timeout.ms", 5000, "metadata.max.age.ms", 2000));
        IntStream.range(0, KEYS).forEach(key -> write(key, false, null));
    }

    void start(long seed, IntFunction<TestPod> pods) {
        Random seeds = new Random(seed);
        for (int writer = 0; writer < WRITERS; writer++) {
            int own = writer;
            repeat(seeds.nextLong(), 20, random -> {
                if (!writing) {
                    return;
                }
                int key = random.nextInt(KEYS / WRITERS) * WRITERS + own;
                // A third of the keys are never deleted, and a fifth of the writes ignore the key's partition.
                write(key, key % 3 > 0 && random.nextInt(4) == 0, random.nextInt(5) == 0 ? random.nextInt(3) : null);
            });
        }
        repeat(seeds.nextLong(), 1000, this::abort);
        if (expiring) {
            repeat(seeds.nextLong(), 50, random -> lookUp(pods.apply(random.nextInt(3)), "k" + random.nextInt(KEYS)));
        }
        for (String kind : List.of("plain", "plain", "after", "consistent", "maxStaleness")) {
            repeat(
                    seeds.nextLong(),
                    kind.equals("plain") ? 10 : 50,
                    random -> read(pods.apply(random.nextInt(3)), "k" + random.nextInt(KEYS), kind));
        }
    }

    long expiryOf(long timestamp) {
        return timestamp + TTL.toMillis();
    }

    boolean haveShortLivesEnded() {
        return !expiring || System.currentTimeMillis() > lastWrittenAt + SHORT_LIFE.toMillis();
    }

    boolean isAlive() {
        return threads.stream().noneMatch(CompletableFuture::isDone);
    }

    void withoutWrites(Runnable meanwhile) {
        writing = false;
        meanwhile.run();
        writing = true;
    }

    /** In one batch, as soon as the pod answers it. A load may take any time, as long as it advances. */
    void readEveryKey(TestPod pod) {
        AtomicLong leastLag = new AtomicLong(Long.MAX_VALUE);
        HttpTestClient.Reply reply;
        do {
            reply = await().pollInterval(Duration.ofMillis(10))
                    .until(
                            () -> pod.http.sendBody("POST", "/batch/test", RequestBurst.batchOf(KEYS, 0)),
                            answer -> answer.status() == 200 || hasAdvanced(pod, leastLag));
        } while (reply.status() != 200);
        JsonNode found = reply.json();
        for (int number = 0; number < KEYS; number++) {
            String key = "k" + number;
            String answer = found.has(key) ? "200 " + found.get(key).toString() : "404";
            history.add(new ReadWriteHistory.Read(
                    key, "batch", 0, Long.MIN_VALUE, Long.MIN_VALUE, System.nanoTime(), answer));
        }
    }

    @Override
    public void close() {
        running = false;
        threads.forEach(CompletableFuture::join);
        producer.close();
    }

    private static boolean hasAdvanced(TestPod pod, AtomicLong leastLag) {
        Long lag = pod.status().sourceLag();
        return lag != null && lag < leastLag.getAndAccumulate(lag, Math::min);
    }

    private void write(int number, boolean delete, Integer partition) {
        String key = "k" + number;
        ReadWriteHistory.Write write = history.begin(key, delete, System.nanoTime());
        long timestamp = timestamps.updateAndGet(last -> Math.max(last + 1, System.currentTimeMillis()));
        lastWrittenAt = timestamp;
        if (expiring && number % 3 == 2) {
            write.expiresAt = System.nanoTime()
                    + TimeUnit.MILLISECONDS.toNanos(timestamp - System.currentTimeMillis())
                    + SHORT_LIFE.toNanos();
            timestamp -= TTL.minus(SHORT_LIFE).toMillis();
        }
        byte[] value =
                delete ? null : ReadWriteHistory.value(key, write.version).getBytes(UTF_8);
        RecordMetadata sent = KafkaTestClient.result(
                producer.send(new ProducerRecord<>(store.source, partition, timestamp, key.getBytes(UTF_8), value)));
        write.position = sent.partition() + ":" + sent.offset();
        write.ackedAt = System.nanoTime();
    }

    private void abort(Random random) {
        var aborter = store.kafka.producer(Map.of(
                "transactional.id",
                "aborter",
                "transaction.timeout.ms",
                5000,
                "max.block.ms",
                5000,
                "request.timeout.ms",
                5000));
        try {
            aborter.initTransactions();
            aborter.beginTransaction();
            KafkaTestClient.result(aborter.send(KafkaTestClient.record(
                    store.source, null, "k" + random.nextInt(KEYS), random.nextBoolean() ? "aborted" : null)));
            aborter.abortTransaction();
        } catch (KafkaException | IllegalStateException duringAFault) {
            // It is never committed, which is all that matters.
        } finally {
            aborter.close(Duration.ZERO);
        }
    }

    private void read(TestPod pod, String key, String kind) {
        ReadWriteHistory.Write last = history.lastAcked(key);
        long now = System.nanoTime();
        String query = Map.of(
                        "after",
                        "?after=" + last.position,
                        "consistent",
                        "?consistent=true",
                        "maxStaleness",
                        "?maxStaleness=" + STALENESS.toSeconds() + "s")
                .getOrDefault(kind, "");
        long freshAt = Map.of("consistent", now, "maxStaleness", now - STALENESS.toNanos())
                .getOrDefault(kind, Long.MIN_VALUE);
        String answer = pod.read(key + query);
        history.add(new ReadWriteHistory.Read(
                key, kind, kind.equals("after") ? last.version : 0, freshAt, now, System.nanoTime(), answer));
    }

    /** By the value of the key's last write. Unless a later one has begun, it must find the key as a read would. */
    private void lookUp(TestPod pod, String key) {
        ReadWriteHistory.Write last = history.lastAcked(key);
        long now = System.nanoTime();
        HttpTestClient.Reply reply = pod.http.get("/stores/test?index=v&values=true&equals=%s:%d&after=%s%s"
                .formatted(key, last.version, last.position, last.version % 2 == 0 ? "&limit=5" : ""));
        String answer = reply.status() != 200
                ? String.valueOf(reply.status())
                : reply.json().isEmpty()
                        ? "404"
                        : "200 "
                                + reply.json()
                                        .valueStream()
                                        .map(entry -> entry.get("value").toString())
                                        .collect(joining());
        if (answer.startsWith("200") && !answer.equals("200 " + ReadWriteHistory.value(key, last.version))) {
            answer += ", which was not asked for";
        }
        if (!answer.equals("404") || history.isLast(key, last)) {
            history.add(new ReadWriteHistory.Read(
                    key, "lookup", last.version, Long.MIN_VALUE, now, System.nanoTime(), answer));
        }
    }

    private void repeat(long seed, int pauseMillis, Consumer<Random> action) {
        Random random = new Random(seed);
        threads.add(CompletableFuture.runAsync(
                () -> {
                    while (running) {
                        action.accept(random);
                        LockSupport.parkNanos(Duration.ofMillis(pauseMillis).toNanos());
                    }
                },
                task -> new Thread(task, "traffic").start()));
    }
}
