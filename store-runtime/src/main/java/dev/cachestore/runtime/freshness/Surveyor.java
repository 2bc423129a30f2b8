package dev.cachestore.runtime.freshness;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.protocol.changelog.Checkpoint;
import dev.cachestore.protocol.changelog.Topics;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.protocol.status.FaultException;
import dev.cachestore.runtime.loop.Loop;
import dev.cachestore.runtime.loop.Moment;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** Takes a {@link Survey} twice a second, and as often as it can while a request waits. */
public final class Surveyor {
    private static final Duration USUAL_PAUSE = Duration.ofMillis(500);
    private static final Duration SHORTEST_PAUSE = Duration.ofMillis(10);
    private static final Duration LIMITS_LIFE = Duration.ofSeconds(5);
    private static final Duration CURRENT_FOR = Duration.ofSeconds(3);

    private final Topics topics;
    private final Changelog changelog;
    private final String brokers;
    private final Loop loop;
    private final Waiters waiters;
    private final SourceTracker tracker = new SourceTracker();
    private final List<Consumer<Survey>> listeners = new CopyOnWriteArrayList<>();
    private volatile @Nullable Survey latest;
    private Moment limitsReadAt = Moment.NEVER;

    public Surveyor(Topics topics, Changelog changelog, String brokers) {
        this.topics = topics;
        this.changelog = changelog;
        this.brokers = brokers;
        this.loop = new Loop("survey", brokers, this::survey);
        this.waiters = new Waiters(loop::wake);
    }

    public Loop loop() {
        return loop;
    }

    public Waiters waiters() {
        return waiters;
    }

    /** Asks for the next survey now, because a load may be waiting for it. */
    public void hurry() {
        loop.wake();
    }

    public void onSurvey(Consumer<Survey> listener) {
        listeners.add(listener);
    }

    public Optional<Survey> latest() {
        return Optional.ofNullable(latest);
    }

    /** The latest survey, unless Kafka has not answered since: a lag that stands still is not to be reported. */
    public Optional<Survey> current() {
        return latest().filter(survey -> !survey.at().isOlderThan(CURRENT_FOR));
    }

    private void survey() {
        Moment at = Moment.now();
        Survey survey = look(at);
        latest = survey;
        listeners.forEach(listener -> listener.accept(survey));
        waiters.recheck();

        loop.rest(SHORTEST_PAUSE);
        if (!waiters.any()) {
            loop.idle(USUAL_PAUSE);
        }
    }

    private Survey look(Moment at) {
        try {
            Map<String, Topics.Topic> found = topics.describe(changelog.topic(), changelog.sourceTopic());
            changelog.requireIn(found);
            Optional<Fault> gone = changelog.sourceFault(found);
            Survey survey = gone.isPresent()
                    ? withoutSource(at, true)
                    : withSource(
                            at,
                            requireNonNull(found.get(changelog.sourceTopic())).partitions());
            gone.ifPresentOrElse(loop::report, loop::succeeded);
            return survey;
        } catch (InterruptException | FaultException e) {
            throw e;
        } catch (KafkaException e) {
            // If only the source fails, as when a partition of it has no leader, copies can still load.
            Moment again = Moment.now();
            changelog.requireIn(topics.describe(changelog.topic()));
            Survey survey = withoutSource(again, false);
            loop.report(Fault.of(e, brokers));
            return survey;
        }
    }

    private Survey withSource(Moment at, int partitions) {
        List<Long> ends = topics.ends(changelog.sourceTopic(), partitions);
        Map<Integer, Checkpoint> checkpoints = checkpoints();
        // Where ingest has not begun, it will begin at the start.
        List<Long> starts = checkpoints.size() < partitions ? topics.starts(changelog.sourceTopic(), partitions) : ends;
        List<Long> ingested = IntStream.range(0, partitions)
                .mapToObj(p -> checkpoints.containsKey(p) ? checkpoints.get(p).offset() : starts.get(p))
                .toList();
        List<Long> changelogEnds = changelogEnds();
        tracker.observe(at, ends, ingested);
        long missed =
                checkpoints.values().stream().mapToLong(Checkpoint::missed).sum();
        return new Survey(
                at,
                tracker.levelAt(),
                ingested,
                IntStream.range(0, partitions)
                        .mapToObj(p ->
                                checkpoints.containsKey(p) ? checkpoints.get(p).first() : starts.get(p))
                        .toList(),
                changelogEnds,
                SourceTracker.lag(ends, ingested),
                false,
                missed,
                checkpoints.values().stream().mapToLong(Checkpoint::bad).sum(),
                tracker.stuck(),
                limits());
    }

    /** The positions in a source that is gone are left out, because the same numbers may now name other records. */
    private Survey withoutSource(Moment at, boolean gone) {
        List<Long> ingested = gone ? List.of() : latest().map(Survey::ingested).orElse(List.of());
        return new Survey(
                at,
                tracker.levelAt(),
                ingested,
                List.of(),
                changelogEnds(),
                null,
                gone,
                latest().map(Survey::missed).orElse(0L),
                latest().map(Survey::bad).orElse(0L),
                true,
                limits());
    }

    private Map<Integer, Checkpoint> checkpoints() {
        String group = Changelog.group(changelog.topic());
        return Topics.result(topics.admin().listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
                .entrySet()
                .stream()
                .filter(committed -> committed.getKey().topic().equals(changelog.sourceTopic()))
                .flatMap(committed -> Checkpoint.from(committed.getValue()).stream())
                .filter(changelog::owns)
                .collect(toMap(Checkpoint::partition, checkpoint -> checkpoint));
    }

    private List<Long> changelogEnds() {
        return topics.ends(changelog.topic(), changelog.partitions());
    }

    private Survey.Limits limits() {
        Survey last = latest;
        if (last != null && !limitsReadAt.isOlderThan(LIMITS_LIFE)) {
            return last.limits();
        }
        Config config = topics.config(changelog.topic());
        limitsReadAt = Moment.now();
        return new Survey.Limits(
                Integer.parseInt(
                        config.get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG).value()),
                duration(config, TopicConfig.DELETE_RETENTION_MS_CONFIG),
                duration(config, TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG));
    }

    /** Kafka's "never" is more than nanoseconds can count. */
    private static Duration duration(Config config, String name) {
        return Duration.ofMillis(Math.min(
                Long.parseLong(config.get(name).value()),
                Duration.ofDays(36_500).toMillis()));
    }
}
