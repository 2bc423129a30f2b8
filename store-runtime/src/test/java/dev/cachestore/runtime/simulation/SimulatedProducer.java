package dev.cachestore.runtime.simulation;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** A producer of a {@link SimulatedKafka}. Each record is in the log when {@code send} returns, unless the test holds it back. */
final class SimulatedProducer extends MockProducer<byte[], byte[]> {
    private static final MetricName THROTTLE_TIME =
            new MetricName("produce-throttle-time-max", "producer-metrics", "", Map.of());

    private final SimulatedKafka kafka;
    private final String transactionalId;
    private final Duration transactionTimeout;
    private final Set<SimulatedLog> written = new LinkedHashSet<>();
    private final Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    private long unflushedBytes;

    SimulatedProducer(SimulatedKafka kafka, Map<String, Object> settings) {
        this.kafka = kafka;
        this.transactionalId = (String) settings.get("transactional.id");
        this.transactionTimeout = Duration.ofMillis((Integer) settings.getOrDefault("transaction.timeout.ms", 0));
    }

    @Override
    public void beginTransaction() {}

    @Override
    public synchronized Future<RecordMetadata> send(ProducerRecord<byte[], byte[]> record, Callback callback) {
        kafka.onCall.accept("send");
        if (transactionalId == null && kafka.undelivered != null) {
            CompletableFuture<RecordMetadata> delivered = new CompletableFuture<>();
            kafka.undelivered.add(() -> delivered.complete(deliver(record, callback)));
            return delivered;
        }
        return CompletableFuture.completedFuture(deliver(record, callback));
    }

    private RecordMetadata deliver(ProducerRecord<byte[], byte[]> record, Callback callback) {
        SimulatedLog log = kafka.log(new TopicPartition(record.topic(), record.partition()));
        RecordMetadata sent = log.append(record, kafka.time.wallTime().toEpochMilli(), transactionalId);
        written.add(log);
        unflushedBytes += record.value() == null ? 0 : record.value().length;
        if (callback != null) {
            callback.onCompletion(sent, null);
        }
        return sent;
    }

    @Override
    public synchronized void flush() {
        kafka.onCall.accept("flush");
        Duration takes =
                Duration.ofMillis(kafka.bytesPerSecond == 0 ? 0 : 1000 * unflushedBytes / kafka.bytesPerSecond);
        unflushedBytes = 0;
        kafka.time.advance(Collections.min(List.of(takes, transactionTimeout)));
        if (takes.compareTo(transactionTimeout) > 0) {
            throw new TimeoutException("The transaction has timed out");
        }
    }

    @Override
    public void sendOffsetsToTransaction(Map<TopicPartition, OffsetAndMetadata> more, ConsumerGroupMetadata member) {
        kafka.onCall.accept("offsets");
        offsets.putAll(more);
    }

    @Override
    public void commitTransaction() {
        kafka.onCall.accept("commit");
        kafka.group.offsets.putAll(offsets);
        end(true);
        kafka.onCall.accept("committed");
    }

    @Override
    public void abortTransaction() {
        kafka.onCall.accept("abort");
        end(false);
    }

    @Override
    public Map<MetricName, Metric> metrics() {
        return Map.of(THROTTLE_TIME, new Metric() {
            @Override
            public MetricName metricName() {
                return THROTTLE_TIME;
            }

            @Override
            public Object metricValue() {
                return kafka.bytesPerSecond == 0 ? 0.0 : 1.0;
            }
        });
    }

    /** As the coordinator does, at a timeout or for a producer that takes this one's id. */
    void abortOpenTransaction() {
        end(false);
    }

    private void end(boolean commit) {
        written.forEach(log -> log.endTransaction(transactionalId, commit));
        written.clear();
        offsets.clear();
    }
}
