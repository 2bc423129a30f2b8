package dev.cachestore.protocol.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.message.FetchResponseData;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.protocol.MessageUtil;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.SimpleRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LengthCheckingEngineTest {
    private static final int LIMIT = 1000;
    private static final int RECORD_LIMIT = 400;

    private final SSLEngine engine = new LengthCheckingSslEngine(
            new PlainTextSslEngine("broker", 9092), ReplySizeGuard.withRecordLimit(LIMIT, RECORD_LIMIT));
    private final ByteBuffer passedOn = ByteBuffer.allocate(16 << 10);

    @BeforeEach
    void connect() throws SSLException {
        receive(ByteBuffer.allocate(0));
        receive(ByteBuffer.allocate(5).putInt(0, 1));
        passedOn.clear();
    }

    @Test
    void aFetchThatStartsWithASmallRecordIsPassedOnWhole() throws SSLException {
        ByteBuffer reply = fetch(0, RECORD_LIMIT / 2, 100 * LIMIT);

        receive(reply.duplicate());

        assertThat(passedOn.flip()).isEqualTo(reply);
    }

    @Test
    void aLogThatStartsInTheMiddleOfABatchIsMeasuredUpToItsFirstRecord() throws SSLException {
        ByteBuffer reply = fetch(2, 1, RECORD_LIMIT / 2, RECORD_LIMIT / 2);

        assertThatThrownBy(() -> receive(reply)).isInstanceOf(SSLException.class);
    }

    /** Kafka reads once more from a connection that it is closing, and then offers the same bytes again. */
    @Test
    void theEndOfARefusedFetchIsNeverPassedOn() throws SSLException {
        ByteBuffer reply = fetch(0, 100 * LIMIT);
        int start = reply.remaining() - 2;
        receive(reply.slice(0, start));

        for (int offer = 0; offer < 2; offer++) {
            assertThatThrownBy(() -> receive(reply.slice(start, 2))).isInstanceOf(SSLException.class);
        }
        assertThat(passedOn.position()).isEqualTo(start);
    }

    @Test
    void aRefusedLengthIsNeverPassedOn() {
        for (int offer = 0; offer < 2; offer++) {
            assertThatThrownBy(() -> receive(ByteBuffer.allocate(4).putInt(0, LIMIT + 1)))
                    .isInstanceOf(SSLException.class);
        }
        assertThat(passedOn.position()).isZero();
    }

    /** Sends the start of a fetch, and returns a reply with one compressed batch. */
    private ByteBuffer fetch(long logStart, int... valueBytes) throws SSLException {
        short version = 11;
        int correlationId = 7;
        engine.wrap(
                ByteBuffer.allocate(12)
                        .putInt(8)
                        .putShort(ApiKeys.FETCH.id)
                        .putShort(version)
                        .putInt(correlationId)
                        .flip(),
                ByteBuffer.allocate(12));
        SimpleRecord[] records = Arrays.stream(valueBytes)
                .mapToObj(bytes -> new SimpleRecord(new byte[bytes]))
                .toArray(SimpleRecord[]::new);
        var partition = new FetchResponseData.PartitionData()
                .setLogStartOffset(logStart)
                .setRecords(MemoryRecords.withRecords(Compression.gzip().build(), records));
        var topic = new FetchResponseData.FetchableTopicResponse().setTopic("t").setPartitions(List.of(partition));
        ByteBuffer body = MessageUtil.toByteBufferAccessor(
                        new FetchResponseData().setResponses(List.of(topic)), version)
                .buffer();
        return ByteBuffer.allocate(8 + body.remaining())
                .putInt(4 + body.remaining())
                .putInt(correlationId)
                .put(body)
                .flip();
    }

    private void receive(ByteBuffer bytes) throws SSLException {
        engine.unwrap(bytes, passedOn);
    }
}
