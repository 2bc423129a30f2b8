package dev.cachestore.bench.work;

import dev.cachestore.bench.program.Gets;
import dev.cachestore.bench.program.TableChurn;
import dev.cachestore.bench.program.Trickle;
import dev.cachestore.bench.report.Figure;
import dev.cachestore.bench.report.Results;
import dev.cachestore.bench.report.Who;
import dev.cachestore.bench.rig.Contestant;
import dev.cachestore.bench.rig.Launch;
import dev.cachestore.bench.rig.Rig;
import dev.cachestore.bench.rig.StoreJar;
import dev.cachestore.testkit.Kafka;
import java.util.List;

/** The works whose program has the store or a table inside it, and takes its own times. */
final class InProcess {
    private InProcess() {}

    static void freshness(Rig rig, Results results) {
        rig.rounds(() -> {
            for (Who who : List.of(Who.TWO_HOPS, Who.STORE)) {
                try (Contestant trickle = Launch.withStore(
                                rig,
                                Trickle.class,
                                rig.brokers(),
                                rig.topic("source"),
                                who == Who.STORE ? Kafka.uniqueName("changelog") : rig.topic("copy"),
                                (rig.options.warmUpSeconds + 1) / 2,
                                rig.options.measureSeconds,
                                who == Who.STORE)
                        .start()) {
                    results.add(Figure.FRESH_P50, who, trickle.figure("p50"));
                    results.add(Figure.FRESH_P99, who, trickle.figure("p99"));
                }
            }
        });
    }

    static void library(Rig rig, Results results) {
        for (Figure figure : List.of(Figure.GET_SMALL, Figure.GET_LARGE)) {
            int keys = rig.options.keys / 2 * (figure == Figure.GET_SMALL ? 1 : 5);
            String changelog = StoreJar.of(rig, rig.source(keys)).loaded().changelog();
            rig.rounds(() -> {
                for (Who who : List.of(Who.HASH_MAP, Who.STORE)) {
                    String data = who == Who.STORE ? changelog : Gets.MAP;
                    try (Contestant jmh = Launch.withStore(
                                    rig, Gets.class, rig.brokers(), data, keys, rig.options.measureSeconds)
                            .start()) {
                        results.add(figure, who, jmh.figure("nanos"));
                    }
                }
            });
            rig.kafka.deleteTopic(changelog);
        }
    }

    /** All keys are in one table, as in a changelog of one partition, where the index is largest. */
    static void table(Rig rig, Results results) {
        rig.rounds(() -> {
            try (Contestant grown = churn(rig, 10 * rig.options.keys, 0)) {
                results.add(Figure.LONGEST_PUT, Who.TABLE, grown.figure("longest"));
            }
            try (Contestant overwritten = churn(rig, rig.options.keys, 10)) {
                results.add(Figure.OVERWRITTEN, Who.FRESH, overwritten.figure("fresh"));
                results.add(Figure.OVERWRITTEN, Who.OVERWRITTEN, overwritten.figure("largest"));
            }
        });
    }

    private static Contestant churn(Rig rig, int keys, int overwrites) {
        return Launch.withStore(rig, TableChurn.class, keys, overwrites)
                .with("JDK_JAVA_OPTIONS", StoreJar.jvmOptions(rig, StoreJar.limitMibFor(keys)))
                .start();
    }
}
