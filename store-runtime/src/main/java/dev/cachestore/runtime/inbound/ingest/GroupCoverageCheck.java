package dev.cachestore.runtime.inbound.ingest;

import static java.util.Objects.requireNonNull;

import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.protocol.changelog.TopicAdmin;
import dev.cachestore.runtime.loop.MonotonicTime;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.GroupState;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sees to it that every source partition is given to some member of the group.
 *
 * <p>Kafka leaves that to the group's leader, which watches for new partitions. But a static member that comes back
 * causes no rebalance, and takes the partitions of that moment for assigned. Before Kafka 3.2 it also stops watching.
 */
final class GroupCoverageCheck {
    private static final Logger LOG = LoggerFactory.getLogger(GroupCoverageCheck.class);
    private static final Duration LOOK_EVERY = Duration.ofSeconds(2);

    private final TopicAdmin topics;
    private final String group;
    private int covered;
    private MonotonicTime lookedAt = MonotonicTime.NEVER;

    GroupCoverageCheck(TopicAdmin topics, Changelog changelog) {
        this.topics = topics;
        this.group = Changelog.group(changelog.topic());
    }

    /** For after each rebalance, with the number of partitions that this member got. */
    void assigned(int partitions) {
        covered = partitions;
    }

    boolean isDue(int sourcePartitions) {
        return covered < sourcePartitions && lookedAt.isOlderThan(LOOK_EVERY);
    }

    void run(Consumer<byte[], byte[]> consumer, int sourcePartitions) {
        lookedAt = MonotonicTime.now();
        ConsumerGroupDescription described = requireNonNull(TopicAdmin.await(
                        topics.client().describeConsumerGroups(List.of(group)).all())
                .get(group));
        if (described.groupState() != GroupState.STABLE) {
            return;
        }
        covered = described.members().stream()
                .mapToInt(member -> member.assignment().topicPartitions().size())
                .sum();
        if (covered < sourcePartitions) {
            LOG.info(
                    "The source has {} partitions, and the group reads {}. Asking for a rebalance.",
                    sourcePartitions,
                    covered);
            consumer.enforceRebalance("the source has partitions that no member reads");
        }
    }
}
