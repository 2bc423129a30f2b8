package dev.cachestore.runtime.freshness;

import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.protocol.changelog.Checkpoint;
import dev.cachestore.protocol.changelog.TopicAdmin;
import dev.cachestore.runtime.config.ClientSettings;
import dev.cachestore.runtime.loop.Loop;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes a {@link Survey} twice a second, and as often as it can while a request waits. */
public final class Surveyor {
    private static final Duration USUAL_PAUSE = Duration.ofMillis(500);
    private static final Duration SHORTEST_PAUSE = Duration.ofMillis(10);

    private static final Duration CURRENT_FOR = Duration.ofSeconds(3);

    private final SurveyReader reader;
    private final Loop loop;
    private final Waiters waiters;

    private final List<Consumer<Survey>> listeners = new CopyOnWriteArrayList<>();
    private volatile @Nullable Survey latest;

    public Surveyor(TopicAdmin topics, Changelog changelog, ClientSettings clients) {
        this.reader = new SurveyReader(topics, changelog, clients);
        this.loop = new Loop("survey", clients.brokers(), this::survey);
        this.waiters = new Waiters(loop::wake);
    }

    public Loop loop() {
        return loop;
    }

    public ChangelogAudit audit() {
        return reader.audit();
    }

    /** By source partition, as the group has them now. */
    public Map<Integer, Checkpoint> checkpoints() {
        return reader.checkpoints();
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
        Survey survey = reader.read(loop);
        latest = survey;
        listeners.forEach(listener -> listener.accept(survey));
        waiters.recheck();

        loop.rest(SHORTEST_PAUSE);
        if (!waiters.any()) {
            loop.idle(USUAL_PAUSE);
        }
    }
}
