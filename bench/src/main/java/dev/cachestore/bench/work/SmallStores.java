package dev.cachestore.bench.work;

import dev.cachestore.bench.report.Figure;
import dev.cachestore.bench.report.Results;
import dev.cachestore.bench.report.Who;
import dev.cachestore.bench.rig.Contestant;
import dev.cachestore.bench.rig.Rig;
import dev.cachestore.bench.rig.StoreJar;
import dev.cachestore.bench.rig.Wrk;
import dev.cachestore.operator.workload.PodSizing;
import dev.cachestore.protocol.status.HeapBudget;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** What a store costs before its data does. */
final class SmallStores {
    /** The least that the resource accepts. */
    private static final long SMALLEST_LIMIT_MIB = 256;

    private static final int FIRST_JAVA_WITH_AOT = 25;

    private SmallStores() {}

    static void start(Rig rig, Results results) {
        StoreJar store = StoreJar.of(rig, rig.source(0)).loaded();
        Map<Who, List<String>> options = new EnumMap<>(Map.of(Who.SHIPPED, List.of()));
        options.put(Who.ARCHIVED, trained(store, "-XX:ArchiveClassesAtExit=", "-XX:SharedArchiveFile="));
        if (Runtime.version().feature() >= FIRST_JAVA_WITH_AOT) {
            options.put(Who.AOT, trained(store, "-XX:AOTCacheOutput=", "-XX:AOTCache="));
        }
        rig.rounds(() -> options.forEach((who, own) -> {
            try (Contestant process = store.launch(own.toArray(String[]::new)).start()) {
                results.add(Figure.START, who, store.awaitWhole(process));
            }
        }));
    }

    /** With as many keys as the sizing rule allows it, through a first load, reads and an export. */
    static void smallestPod(Rig rig, Results results) {
        long budget = HeapBudget.tableBytesFor(PodSizing.heapMib(SMALLEST_LIMIT_MIB << 20) << 20);
        int keys = (int) Math.min(rig.options.keys, budget / StoreJar.BUDGET_BYTES_PER_KEY);
        System.out.printf("The smallest pod holds %,d keys.%n", keys);
        try (Wrk wrk = new Wrk(rig, keys)) {
            rig.rounds(() -> {
                StoreJar store = StoreJar.of(rig, rig.source(keys), SMALLEST_LIMIT_MIB);
                try (Contestant process = store.launch().start()) {
                    store.awaitWhole(process);
                    var unused = wrk.read(store.keysUrl(), Wrk.Answer.VALUE, rig.options.measureSeconds);
                    Export.check(store);
                    results.add(Figure.SMALLEST, Who.LIMIT, SMALLEST_LIMIT_MIB);
                    results.add(Figure.SMALLEST, Who.PEAK, process.peakBytes() / (1 << 20));
                }
            });
        }
    }

    /** Runs the store once to write the file, and gives the options that fail unless it is used. */
    private static List<String> trained(StoreJar store, String write, String use) {
        Path file = store.rig().file("classes");
        try (Contestant training = store.launch(write + file).start()) {
            store.awaitWhole(training);
        }
        return List.of(use + file, use.contains("AOT") ? "-XX:AOTMode=on" : "-Xshare:on");
    }
}
