package dev.cachestore.runtime.inbound.ingest;

import dev.cachestore.protocol.changelog.Changelog;
import dev.cachestore.protocol.changelog.TopicAdmin;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.protocol.status.FaultException;
import dev.cachestore.runtime.config.StoreSettings;
import dev.cachestore.runtime.copies.freshness.OffsetMonitor;
import dev.cachestore.runtime.copies.freshness.OffsetSnapshot;
import dev.cachestore.runtime.format.pipeline.RecordPipeline;
import dev.cachestore.runtime.loop.MonotonicTime;
import dev.cachestore.runtime.loop.RetryLoop;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;

/**
 * Runs a {@link IngestSession} for as long as this pod is a writer.
 *
 * <p>Every error has the same cure: close both clients and start over. The new producer settles whatever transaction
 * the old one left, and only then are the positions read, so it never matters whether a failed commit took effect.
 */
public final class IngestLoop {
    /** A load ends with a snapshot. But this pod may catch up again and again while another has far to go. */
    private static final int MOST_HURRIES = 10;

    private final StoreSettings settings;
    private final TopicAdmin topics;
    private final Changelog changelog;
    private final OffsetMonitor monitor;
    private final BooleanSupplier writer;
    private final RetryLoop loop;
    private final Supplier<RecordPipeline> pipeline;
    private final IngestStatistics statistics = new IngestStatistics();
    private final TransactionSizer sizer = new TransactionSizer();

    public IngestLoop(
            StoreSettings settings,
            TopicAdmin topics,
            Changelog changelog,
            OffsetMonitor monitor,
            Supplier<RecordPipeline> pipeline,
            BooleanSupplier writer) {
        this.pipeline = pipeline;
        this.settings = settings;
        this.topics = topics;
        this.changelog = changelog;
        this.monitor = monitor;
        this.writer = writer;
        this.loop = new RetryLoop("ingest", settings.kafka().brokers(), this::run);
    }

    public RetryLoop loop() {
        return loop;
    }

    public IngestStatistics statistics() {
        return statistics;
    }

    private void run() {
        // With no source there is nothing to do, and the offset monitor says why.
        Optional<OffsetSnapshot> snapshot = monitor.latest().filter(latest -> !latest.sourceGone());
        if (!writer.getAsBoolean() || snapshot.isEmpty()) {
            loop.withdrawFault();
            loop.sleep(Duration.ofMillis(50));
            return;
        }
        int maxMessageBytes = snapshot.get().limits().maxMessageBytes();
        int patience = sizer.patience(MonotonicTime.now());
        try (IngestTransaction transaction = new IngestTransaction(
                settings.kafka().transactionalProducer(maxMessageBytes, patience),
                topics,
                changelog,
                statistics,
                sizer)) {
            try {
                ingest(transaction, maxMessageBytes, patience);
            } catch (LeaderChangedException e) {
                loop.sleep(Duration.ofMillis(
                        100)); // Nothing is wrong, unless the next session's truncation check says so.
            } catch (KafkaException e) {
                Fault.Kind kind = Fault.of(e, settings.kafka().brokers()).kind();
                if (kind != Fault.Kind.SourceRecreated && kind != Fault.Kind.SourceMissing) {
                    throw blameQuota(e, kind, transaction);
                }
                // The offset monitor says so, and by then the old source's positions no longer count.
                monitor.refreshNow();
                loop.sleep(Duration.ofMillis(500));
            }
        }
    }

    /** Also returns once the producer needs other settings than these. */
    private void ingest(IngestTransaction transaction, int maxMessageBytes, int patience) {
        ResumePositions resumePositions = new ResumePositions(settings.kafka(), topics, changelog, monitor);
        resumePositions.detectAllLosses();
        RecordProcessor processor =
                new RecordProcessor(settings.source(), topics, changelog, pipeline.get(), transaction, statistics);
        try (IngestSession session =
                new IngestSession(settings, topics, changelog, resumePositions, transaction, processor, loop)) {
            boolean marked = false;
            long hurries = 0;
            while (loop.isRunning() && writer.getAsBoolean()) {
                OffsetSnapshot latest = monitor.latest().orElseThrow();
                if (latest.sourceGone()
                        || latest.limits().maxMessageBytes() != maxMessageBytes
                        || sizer.patience(MonotonicTime.now()) != patience) {
                    break;
                }
                if (session.isOvertakenBy(latest)) {
                    throw new LeaderChangedException();
                }
                session.checkAssignment(latest.ingested().size());
                if (!marked
                        && MonotonicTime.NEVER.isBefore(latest.caughtUpAt())
                        && latest.integrity().ingestBegun()
                        && session.hasResumed()) {
                    session.markLoaded();
                    marked = true;
                }
                if (session.step() && !marked && hurries++ < MOST_HURRIES) {
                    monitor.refreshNow();
                }
            }
            session.finish();
        }
    }

    /** A quota shows as timeouts, or as a transaction that the broker has ended. */
    private static KafkaException blameQuota(KafkaException error, Fault.Kind kind, IngestTransaction transaction) {
        boolean mayBeQuota = !(error instanceof FaultException)
                && (kind == Fault.Kind.KafkaUnreachable || kind == Fault.Kind.Retrying);
        return transaction
                .throttling()
                .filter(fault -> mayBeQuota)
                .<KafkaException>map(FaultException::new)
                .orElse(error);
    }
}
