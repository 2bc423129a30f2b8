package dev.cachestore.runtime.ingest;

import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.protocol.changelog.Topics;
import dev.cachestore.runtime.config.Settings;
import dev.cachestore.runtime.freshness.Survey;
import dev.cachestore.runtime.freshness.Surveyor;
import dev.cachestore.runtime.loop.Loop;
import dev.cachestore.runtime.loop.Moment;
import dev.cachestore.runtime.shaping.Shaper;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Runs a {@link Session} for as long as this pod is a writer.
 *
 * <p>Every error has the same cure: close both clients and start over. The new producer settles whatever transaction
 * the old one left, and only then are the positions read, so it never matters whether a failed commit took effect.
 */
public final class Ingest {
    /** A load ends with a survey. But this pod may catch up again and again while another has far to go. */
    private static final int MOST_HURRIES = 10;

    private final Settings settings;
    private final Topics topics;
    private final Changelog changelog;
    private final Surveyor surveyor;
    private final BooleanSupplier writer;
    private final Loop loop;
    private final Supplier<Shaper> shaper;
    private final Tally tally = new Tally();

    public Ingest(
            Settings settings,
            Topics topics,
            Changelog changelog,
            Surveyor surveyor,
            Supplier<Shaper> shaper,
            BooleanSupplier writer) {
        this.shaper = shaper;
        this.settings = settings;
        this.topics = topics;
        this.changelog = changelog;
        this.surveyor = surveyor;
        this.writer = writer;
        this.loop = new Loop("ingest", settings.kafka().brokers(), this::run);
    }

    public Loop loop() {
        return loop;
    }

    public Tally tally() {
        return tally;
    }

    private void run() {
        // With no source there is nothing to do, and the surveyor says why.
        Optional<Survey> survey = surveyor.latest().filter(latest -> !latest.sourceGone());
        if (!writer.getAsBoolean() || survey.isEmpty()) {
            loop.withdrawFault();
            loop.rest(Duration.ofMillis(50));
            return;
        }
        Survey.Limits limits = survey.get().limits();
        try (Transaction transaction = new Transaction(
                        settings.kafka().transactionalProducer(limits.maxMessageBytes()), topics, changelog, tally);
                Session session = new Session(
                        settings,
                        topics,
                        changelog,
                        transaction,
                        new Copier(settings.source(), topics, changelog, shaper.get(), transaction, tally),
                        loop)) {
            boolean marked = false;
            long hurries = 0;
            while (loop.running() && writer.getAsBoolean() && unchanged(limits)) {
                if (session.step() && !marked && hurries++ < MOST_HURRIES) {
                    surveyor.hurry();
                }
                if (!marked && hasBeenLevel()) {
                    session.markLoaded();
                    marked = true;
                }
            }
            session.finish();
        }
    }

    private boolean unchanged(Survey.Limits limits) {
        Survey latest = surveyor.latest().orElseThrow();
        return !latest.sourceGone() && latest.limits().maxMessageBytes() == limits.maxMessageBytes();
    }

    private boolean hasBeenLevel() {
        return Moment.NEVER.isBefore(surveyor.latest().orElseThrow().levelAt());
    }
}
