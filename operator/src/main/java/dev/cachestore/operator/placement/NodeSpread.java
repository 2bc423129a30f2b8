package dev.cachestore.operator.placement;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Trades copies between pods until no trade puts fewer copies of one partition on one node. Loads stay as they are. */
final class NodeSpread {
    private final List<List<Integer>> holders;
    private final Map<Integer, String> nodes;

    private NodeSpread(List<List<Integer>> holders, Map<Integer, String> nodes) {
        this.holders = holders;
        this.nodes = nodes;
    }

    /** A pod that has no node yet counts as alone on one. */
    static void apply(List<List<Integer>> holders, Map<Integer, String> nodes) {
        NodeSpread spread = new NodeSpread(holders, nodes);
        boolean traded = Set.copyOf(nodes.values()).size() > 1;
        while (traded) {
            traded = false;
            for (List<Integer> partition : holders) {
                for (int pod : List.copyOf(partition)) {
                    traded |= spread.neighbours(partition, pod, pod) > 0 && spread.trade(partition, pod);
                }
            }
        }
    }

    private boolean trade(List<Integer> crowded, int pod) {
        for (List<Integer> other : holders) {
            for (int partner : other.contains(pod) ? List.<Integer>of() : other) {
                int before = neighbours(crowded, pod, pod) + neighbours(other, partner, partner);
                int after = neighbours(crowded, pod, partner) + neighbours(other, partner, pod);
                if (after < before && !crowded.contains(partner)) {
                    Collections.replaceAll(crowded, pod, partner);
                    Collections.replaceAll(other, partner, pod);
                    return true;
                }
            }
        }
        return false;
    }

    /** How many of a partition's holders would share a node with {@code pod}, if it took the place of {@code seat}. */
    private int neighbours(List<Integer> partition, int seat, int pod) {
        String node = nodes.get(pod);
        int count = 0;
        for (int holder : partition) {
            count += holder != seat && node != null && node.equals(nodes.get(holder)) ? 1 : 0;
        }
        return count;
    }
}
