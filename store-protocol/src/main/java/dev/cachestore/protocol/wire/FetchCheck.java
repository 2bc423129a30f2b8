package dev.cachestore.protocol.wire;

import java.nio.ByteBuffer;
import org.apache.kafka.common.message.FetchResponseData;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.protocol.ByteBufferAccessor;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.MutableRecordBatch;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.requests.ResponseHeader;
import org.apache.kafka.common.utils.internals.BufferSupplier;

/**
 * Measures the records in one connection's fetches, before the consumer reads them. A few compressed kilobytes can stand
 * for a record of a gibibyte, which the consumer would allocate. It is for a consumer that reads only the first record.
 */
final class FetchCheck {
    /** A request starts with its length, its API, that API's version, and the id that its reply repeats. */
    private static final int REQUEST_START = 12;

    private int unsentBytes;
    private short version;
    private int correlationId = -1;
    private ByteBuffer reply = ByteBuffer.allocate(0);

    /** For the bytes that have just been sent. Kafka sends the start of a request in one piece. */
    void sent(ByteBuffer bytes) {
        if (unsentBytes == 0 && bytes.remaining() >= Integer.BYTES) {
            unsentBytes = Integer.BYTES + bytes.getInt(0);
            if (bytes.remaining() >= REQUEST_START && bytes.getShort(4) == ApiKeys.FETCH.id) {
                version = bytes.getShort(6);
                correlationId = bytes.getInt(8);
            }
        }
        unsentBytes -= bytes.remaining();
    }

    void beginReply(int length) {
        reply = ByteBuffer.allocate(length);
    }

    void received(ByteBuffer bytes) {
        reply.put(bytes);
    }

    /** For a reply that is whole: the size of the largest record that the consumer would read. */
    long largestRecord() {
        reply.flip();
        if (reply.remaining() < Integer.BYTES || reply.getInt(0) != correlationId) {
            return 0;
        }
        var unused = ResponseHeader.parse(reply, ApiKeys.FETCH.responseHeaderVersion(version));
        return new FetchResponseData(new ByteBufferAccessor(reply), version)
                .responses().stream()
                        .flatMap(topic -> topic.partitions().stream())
                        .mapToLong(partition -> partition.records() instanceof MemoryRecords records
                                ? largestIn(records, partition.logStartOffset())
                                : 0)
                        .max()
                        .orElse(0);
    }

    /** A log can start in the middle of a batch. The consumer then reads the records before that too, to drop them. */
    private static long largestIn(MemoryRecords records, long logStart) {
        long largest = 0;
        for (MutableRecordBatch batch : records.batches()) {
            if (batch.magic() < RecordBatch.MAGIC_VALUE_V2) {
                return Long.MAX_VALUE; // Its records cannot be measured without being read, and no store writes such.
            }
            try (var skimmed = batch.skipKeyValueIterator(BufferSupplier.NO_CACHING)) {
                while (skimmed.hasNext()) {
                    var record = skimmed.next();
                    largest = Math.max(largest, record.sizeInBytes());
                    if (!batch.isControlBatch() && record.offset() >= logStart) {
                        return largest;
                    }
                }
            }
        }
        return largest;
    }
}
