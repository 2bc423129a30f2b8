package dev.cachestore.runtime.simulation;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.TimestampType;

/** One partition: its records, its transactions and its leader epochs. */
public final class SimulatedLog {
    enum Fate {
        OPEN,
        COMMITTED,
        ABORTED
    }

    /** A record, or with none a transaction's marker. */
    static final class Slot {
        final ConsumerRecord<byte[], byte[]> record;
        final String transactionalId;
        final List<Slot> decided = new ArrayList<>();
        Fate fate;

        Slot(ConsumerRecord<byte[], byte[]> record, String transactionalId, Fate fate) {
            this.record = record;
            this.transactionalId = transactionalId;
            this.fate = fate;
        }
    }

    private final TopicPartition partition;
    private final NavigableMap<Long, Slot> slots = new TreeMap<>();
    private final List<Slot> open = new ArrayList<>();
    private final List<Long> epochStarts = new ArrayList<>(List.of(0L));
    private long start;
    private long end;

    SimulatedLog(TopicPartition partition) {
        this.partition = partition;
    }

    public long end() {
        return end;
    }

    public List<ConsumerRecord<byte[], byte[]>> committed() {
        return slots.values().stream()
                .filter(slot -> slot.record != null && slot.fate == Fate.COMMITTED)
                .map(slot -> slot.record)
                .toList();
    }

    /** Keeps only the last committed record of each key, among those that are decided. */
    public void compact() {
        Set<ByteBuffer> later = new HashSet<>();
        slots.headMap(stableEnd(), false)
                .descendingMap()
                .values()
                .removeIf(slot -> slot.record != null
                        && (slot.fate == Fate.ABORTED || !later.add(ByteBuffer.wrap(slot.record.key()))));
    }

    /** As retention would. */
    public void dropAllRecords() {
        slots.clear();
        start = end;
    }

    /** A new leader has only the records below this offset. A transaction whose marker is lost is open again. */
    public void electLeader(long keptBelow) {
        Map<Long, Slot> lost = slots.tailMap(keptBelow, true);
        lost.values().forEach(marker -> marker.decided.forEach(slot -> slot.fate = Fate.OPEN));
        lost.clear();
        open.clear();
        slots.values().stream().filter(slot -> slot.fate == Fate.OPEN).forEach(open::add);
        end = keptBelow;
        epochStarts.replaceAll(first -> Math.min(first, end));
        epochStarts.add(end);
    }

    /** Writes a marker. It decides every record of that producer that is open here. */
    public void endTransaction(String transactionalId, boolean commit) {
        Slot marker = new Slot(null, transactionalId, Fate.COMMITTED);
        open.stream()
                .filter(slot -> slot.transactionalId.equals(transactionalId))
                .forEach(marker.decided::add);
        marker.decided.forEach(slot -> slot.fate = commit ? Fate.COMMITTED : Fate.ABORTED);
        open.removeAll(marker.decided);
        slots.put(end++, marker);
    }

    /** As an administrator does with transactions that hang. */
    public void abortOpenTransactions() {
        open.stream().map(slot -> slot.transactionalId).distinct().toList().forEach(id -> endTransaction(id, false));
    }

    RecordMetadata append(ProducerRecord<byte[], byte[]> record, long timestamp, String transactionalId) {
        Slot slot = new Slot(
                new ConsumerRecord<>(
                        partition.topic(),
                        partition.partition(),
                        end,
                        timestamp,
                        TimestampType.CREATE_TIME,
                        0,
                        0,
                        record.key(),
                        record.value(),
                        record.headers(),
                        Optional.of(epoch())),
                transactionalId,
                transactionalId == null ? Fate.COMMITTED : Fate.OPEN);
        slots.put(end, slot);
        if (slot.fate == Fate.OPEN) {
            open.add(slot);
        }
        return new RecordMetadata(partition, end++, 0, timestamp, 0, 0);
    }

    NavigableMap<Long, Slot> between(long from, long until) {
        return slots.subMap(from, true, until, false);
    }

    long start() {
        return start;
    }

    long stableEnd() {
        return open.isEmpty() ? end : open.get(0).record.offset();
    }

    int epoch() {
        return epochStarts.size() - 1;
    }

    int epochAt(long offset) {
        int epoch = epoch();
        while (epochStarts.get(epoch) > offset) {
            epoch--;
        }
        return epoch;
    }

    long endOfEpoch(int epoch) {
        return epoch == epoch() ? end : epochStarts.get(epoch + 1);
    }
}
