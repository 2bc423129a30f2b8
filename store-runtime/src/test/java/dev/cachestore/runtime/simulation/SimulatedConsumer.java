package dev.cachestore.runtime.simulation;

import static java.util.stream.Collectors.toMap;

import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;

/** A consumer of a {@link SimulatedKafka}, which never resets an offset by itself. */
final class SimulatedConsumer extends MockConsumer<byte[], byte[]> {
    private final SimulatedKafka kafka;
    private final String member;
    private final boolean readCommitted;
    private final Map<TopicPartition, OffsetAndMetadata> positions =
            new TreeMap<>(Comparator.comparingInt(TopicPartition::partition));
    private final Set<TopicPartition> paused = new HashSet<>();
    private ConsumerRebalanceListener listener;
    private String subscribed;
    private int knownPartitions;

    /** Of its assignment; -1 while it has none. */
    private int generation = -1;

    SimulatedConsumer(SimulatedKafka kafka, Map<String, Object> settings) {
        super("none");
        this.kafka = kafka;
        this.member = (String) settings.get("client.id");
        this.readCommitted = settings.get("isolation.level").equals("read_committed");
    }

    @Override
    public void subscribe(Collection<String> topics, ConsumerRebalanceListener rebalances) {
        listener = rebalances;
        subscribed = topics.iterator().next();
        knownPartitions = kafka.logs(subscribed).size();
        kafka.group.join(member);
    }

    @Override
    public synchronized void assign(Collection<TopicPartition> partitions) {
        positions.keySet().retainAll(partitions);
        paused.retainAll(partitions);
        partitions.forEach(partition -> positions.putIfAbsent(partition, new OffsetAndMetadata(0)));
    }

    @Override
    public synchronized Set<TopicPartition> assignment() {
        return Set.copyOf(positions.keySet());
    }

    @Override
    public synchronized ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        kafka.onCall.accept("poll");
        if (subscribed != null) {
            followGroup();
        }
        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> records = new HashMap<>();
        Map<TopicPartition, OffsetAndMetadata> next = new LinkedHashMap<>();
        positions.keySet().stream()
                .filter(partition -> !paused.contains(partition))
                .forEach(partition -> {
                    SimulatedLog log = kafka.log(partition);
                    long from = position(partition);
                    if (from < log.start() || from > log.end()) {
                        throw new OffsetOutOfRangeException(Map.of(partition, from));
                    }
                    if (from < visibleEnd(partition)) {
                        List<Map.Entry<Long, SimulatedLog.Slot>> slots =
                                log.between(from, visibleEnd(partition)).entrySet().stream()
                                        .limit(kafka.fetchSize)
                                        .toList();
                        long after = slots.size() < kafka.fetchSize
                                ? visibleEnd(partition)
                                : slots.get(slots.size() - 1).getKey() + 1;
                        records.put(
                                partition,
                                slots.stream()
                                        .map(Map.Entry::getValue)
                                        .filter(slot -> slot.record != null
                                                && (!readCommitted || slot.fate == SimulatedLog.Fate.COMMITTED))
                                        .map(slot -> slot.record)
                                        .toList());
                        next.put(partition, new OffsetAndMetadata(after, Optional.of(log.epochAt(after - 1)), ""));
                    }
                });
        records.values().removeIf(List::isEmpty);
        positions.putAll(next);
        if (!next.isEmpty()) {
            // Kafka's consumer then lists the other partitions too, with no epoch.
            positions.entrySet().stream()
                    .filter(other -> !paused.contains(other.getKey()))
                    .forEach(other -> next.putIfAbsent(
                            other.getKey(),
                            new OffsetAndMetadata(other.getValue().offset())));
        }
        // Some time must pass, or a caller that polls until a deadline would never return.
        kafka.time.advance(next.isEmpty() ? Collections.min(List.of(timeout, Duration.ofMillis(10))) : Duration.ZERO);
        // Kafka's own copy of the map has another order in each JVM, and a seed must give the same run in all.
        return new ConsumerRecords<>(records, next) {
            @Override
            public Map<TopicPartition, OffsetAndMetadata> nextOffsets() {
                return next;
            }
        };
    }

    @Override
    public synchronized long position(TopicPartition partition) {
        OffsetAndMetadata position = positions.get(partition);
        position.leaderEpoch()
                .filter(epoch -> epoch < kafka.log(partition).epoch())
                .map(kafka.log(partition)::endOfEpoch)
                .filter(end -> end < position.offset())
                .ifPresent(end -> {
                    throw new LogTruncationException(
                            Map.of(partition, position.offset()), Map.of(partition, new OffsetAndMetadata(end)));
                });
        return position.offset();
    }

    @Override
    public synchronized long position(TopicPartition partition, Duration timeout) {
        return position(partition);
    }

    @Override
    public synchronized void seek(TopicPartition partition, long offset) {
        seek(partition, new OffsetAndMetadata(offset));
    }

    @Override
    public void seek(TopicPartition partition, OffsetAndMetadata position) {
        positions.replace(partition, position);
    }

    @Override
    public synchronized void seekToBeginning(Collection<TopicPartition> partitions) {
        partitions.forEach(partition -> seek(partition, kafka.log(partition).start()));
    }

    @Override
    public synchronized Map<TopicPartition, Long> beginningOffsets(Collection<TopicPartition> partitions) {
        return partitions.stream()
                .collect(toMap(
                        partition -> partition,
                        partition -> kafka.log(partition).start()));
    }

    @Override
    public synchronized Map<TopicPartition, Long> endOffsets(Collection<TopicPartition> partitions) {
        return partitions.stream().collect(toMap(partition -> partition, this::visibleEnd));
    }

    @Override
    public Map<TopicPartition, Long> endOffsets(Collection<TopicPartition> partitions, Duration timeout) {
        return endOffsets(partitions);
    }

    @Override
    public OptionalLong currentLag(TopicPartition partition) {
        return OptionalLong.of(
                Math.max(0, visibleEnd(partition) - positions.get(partition).offset()));
    }

    @Override
    public synchronized Map<TopicPartition, OffsetAndMetadata> committed(Set<TopicPartition> partitions) {
        return new HashMap<>(kafka.group.offsets);
    }

    @Override
    public synchronized void pause(Collection<TopicPartition> partitions) {
        paused.addAll(partitions);
    }

    @Override
    public synchronized void resume(Collection<TopicPartition> partitions) {
        paused.removeAll(partitions);
    }

    @Override
    public synchronized Set<TopicPartition> paused() {
        return Set.copyOf(paused);
    }

    @Override
    public void enforceRebalance(String reason) {
        kafka.group.rebalance();
    }

    @Override
    @SuppressWarnings("deprecation")
    public void close(Duration timeout) {}

    private void followGroup() {
        SimulatedGroup group = kafka.group;
        int partitions = kafka.logs(subscribed).size();
        if (partitions != knownPartitions) {
            knownPartitions = partitions;
            group.rebalance();
        }
        if (generation >= 0 && (group.isRebalancing() || generation != group.generation())) {
            listener.onPartitionsRevoked(assignment());
            assign(List.of());
            generation = -1;
        }
        group.rejoin(
                member,
                IntStream.range(0, partitions)
                        .mapToObj(partition -> new TopicPartition(subscribed, partition))
                        .toList());
        if (generation < 0 && !group.isRebalancing()) {
            generation = group.generation();
            assign(group.assignment(member));
            listener.onPartitionsAssigned(group.assignment(member));
        }
    }

    private long visibleEnd(TopicPartition partition) {
        return readCommitted
                ? kafka.log(partition).stableEnd()
                : kafka.log(partition).end();
    }
}
