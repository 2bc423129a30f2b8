package dev.cachestore.operator.model;

import dev.cachestore.protocol.placement.Placement;
import java.util.List;

/**
 * What a pod reports once it follows a placement.
 *
 * @param inFirstRelease what a pod of the first release reports, which leaves out the fields that it does not know
 */
public record PlacementRevision(String current, String inFirstRelease) {
    public static PlacementRevision of(Placement placement) {
        List<Placement.Member> known = placement.pods().stream()
                .map(pod -> new Placement.Member(pod.name(), pod.hosts(), pod.port(), pod.writer()))
                .toList();
        return new PlacementRevision(
                placement.revision(),
                new Placement(
                                placement.format(),
                                placement.changelogId(),
                                known,
                                placement.partitions(),
                                placement.retired())
                        .revision());
    }
}
