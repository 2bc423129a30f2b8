package dev.cachestore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.protocol.changelog.ChangelogKeys;
import dev.cachestore.protocol.json.Json;
import dev.cachestore.testkit.KafkaTestClient;
import dev.cachestore.testkit.RedisServer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;

/**
 * All that one store has in Kafka and in Redis, as a jar wrote it. Kafka chooses topic ids, so to put it back, those
 * and the topics' names are replaced wherever the store's own records have them. Every other byte, and every offset, is
 * as it was.
 *
 * @param redis by key, less the changelog's id; in hex, a hash's fields and values, or a string alone
 */
record RecordedStore(
        Names names,
        List<Recorded> source,
        List<Recorded> changelog,
        Map<Integer, String> groupMetadata,
        Map<String, List<String>> redis) {
    private static final HexFormat HEX = HexFormat.of();
    private static final String DUMP = """
            local parts = redis.call('TYPE', KEYS[1]).ok == 'hash' and redis.call('HGETALL', KEYS[1]) or {redis.call('GET', KEYS[1])}
            for i, part in ipairs(parts) do parts[i] = part:gsub('.', function(c) return ('%02x'):format(c:byte()) end) end
            return table.concat(parts, ',')""";
    private static final String RESTORE = """
            local parts = {}
            for i, hex in ipairs(ARGV) do parts[i] = hex:gsub('..', function(h) return string.char(tonumber(h, 16)) end) end
            return redis.call(#parts > 1 and 'HSET' or 'SET', KEYS[1], unpack(parts))""";

    record Names(String source, String sourceId, String changelogId) {
        static Names of(TestStore store) {
            return new Names(
                    store.source,
                    store.kafka.describe(store.source).topicId().toString(),
                    store.kafka.describe(store.changelog).topicId().toString());
        }

        String replaceIn(String text, Names now) {
            return text.replace(source, now.source)
                    .replace(sourceId, now.sourceId)
                    .replace(changelogId, now.changelogId);
        }
    }

    /** Bytes are in hex. */
    record Recorded(int partition, long offset, long timestamp, String key, String value, Map<String, String> headers) {
        static Recorded of(ConsumerRecord<byte[], byte[]> record) {
            return new Recorded(
                    record.partition(),
                    record.offset(),
                    record.timestamp(),
                    hex(record.key()),
                    hex(record.value()),
                    Stream.of(record.headers().toArray()).collect(toMap(Header::key, header -> hex(header.value()))));
        }

        ProducerRecord<byte[], byte[]> to(String topic, UnaryOperator<String> editOwnRecord) {
            byte[] bytes = value == null ? null : HEX.parseHex(value);
            if (key != null && ChangelogKeys.isControl(HEX.parseHex(key))) {
                bytes = editOwnRecord.apply(new String(bytes, UTF_8)).getBytes(UTF_8);
            }
            var record =
                    new ProducerRecord<>(topic, partition, timestamp, key == null ? null : HEX.parseHex(key), bytes);
            headers.forEach((name, hex) -> record.headers().add(name, HEX.parseHex(hex)));
            return record;
        }

        private static String hex(byte[] bytes) {
            return bytes == null ? null : HEX.formatHex(bytes);
        }
    }

    /** For a store that has stopped. */
    static RecordedStore of(TestStore store, RedisServer server) {
        Names names = Names.of(store);
        Map<String, List<String>> redis = new TreeMap<>();
        server.call("KEYS", "*")
                .lines()
                .map(line -> line.replaceAll("^ *\\d+\\) |\"", ""))
                .forEach(key -> redis.put(
                        key.replace(names.changelogId(), "ID"),
                        List.of(server.call("EVAL", DUMP, "1", key)
                                .replace("\"", "")
                                .split(",", -1))));
        return new RecordedStore(
                names,
                records(store, store.source),
                records(store, store.changelog),
                KafkaTestClient.result(store.kafka
                                .admin()
                                .listConsumerGroupOffsets(Changelog.group(store.changelog))
                                .partitionsToOffsetAndMetadata())
                        .entrySet()
                        .stream()
                        .collect(toMap(
                                offset -> offset.getKey().partition(),
                                offset -> offset.getValue().metadata())),
                redis);
    }

    /** Into topics that exist, and are empty. A gap between two offsets is a transaction's marker. */
    void restoreTopics(TestStore store) {
        Names now = Names.of(store);
        source.forEach(record -> store.kafka.send(record.to(store.source, text -> text)));
        try (var producer = store.kafka.producer(Map.of("transactional.id", store.changelog))) {
            producer.initTransactions();
            producer.beginTransaction();
            for (int at = 0; at < changelog.size(); at++) {
                Recorded record = changelog.get(at);
                var restored = record.to(store.changelog, text -> names.replaceIn(text, now));
                boolean claim = record.partition() == 0 && record.offset() == 0;
                assertThat((claim ? store.kafka.send(restored) : KafkaTestClient.result(producer.send(restored)))
                                .offset())
                        .isEqualTo(record.offset());
                if (!claim
                        && (at + 1 == changelog.size() || changelog.get(at + 1).offset() != record.offset() + 1)) {
                    producer.commitTransaction();
                    if (at + 1 < changelog.size()) {
                        producer.beginTransaction();
                    }
                }
            }
        }
    }

    void restoreGroup(TestStore store) {
        Names now = Names.of(store);
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        groupMetadata.forEach((partition, json) -> offsets.put(
                new TopicPartition(store.source, partition),
                new OffsetAndMetadata(
                        Json.read(json, JsonNode.class).get("offset").asLong(), names.replaceIn(json, now))));
        KafkaTestClient.result(store.kafka
                .admin()
                .alterConsumerGroupOffsets(Changelog.group(store.changelog), offsets)
                .all());
    }

    /** As if it had been touched just now. Returns the names of the hashes. */
    List<String> restoreRedis(TestStore store, RedisServer server) {
        String id = Names.of(store).changelogId();
        redis.forEach((key, parts) ->
                server.call(Stream.concat(Stream.of("EVAL", RESTORE, "1", key.replace("ID", id)), parts.stream())
                        .toArray(String[]::new)));
        List<String> hashes = redis.keySet().stream()
                .filter(key -> redis.get(key).size() > 1)
                .map(key -> key.replace("ID", id))
                .toList();
        hashes.forEach(hash -> server.call("HSET", hash, "touched", String.valueOf(System.currentTimeMillis())));
        return hashes;
    }

    private static List<Recorded> records(TestStore store, String topic) {
        return store.kafka.readAll(topic).stream()
                .map(Recorded::of)
                .sorted(Comparator.comparingInt(Recorded::partition).thenComparingLong(Recorded::offset))
                .toList();
    }
}
