package dev.cachestore.bench.work;

import dev.cachestore.bench.report.Results;
import dev.cachestore.bench.rig.Rig;

/** What can be measured, in the order of a run. */
public enum Work {
    LOADS,
    READS,
    FRESHNESS,
    LIBRARY,
    GROWTH,
    TABLE,
    FORMATS,
    START,
    SMALLEST;

    public void run(Rig rig, Results results) {
        switch (this) {
            case LOADS -> new Loads(rig, results).run();
            case READS -> new Reads(rig, results).run();
            case FRESHNESS -> InProcess.freshness(rig, results);
            case LIBRARY -> InProcess.library(rig, results);
            case GROWTH -> Growth.run(rig, results);
            case TABLE -> InProcess.table(rig, results);
            case FORMATS -> Formats.run(rig, results);
            case START -> SmallStores.start(rig, results);
            case SMALLEST -> SmallStores.smallestPod(rig, results);
        }
    }
}
