package dev.cachestore.runtime.serving.routing;

import dev.cachestore.runtime.copies.assignment.PodAssignment;
import io.vertx.core.Future;
import java.util.List;

/** Reads a key from another pod. */
interface PeerReader {
    /** The holders in the order to ask them. */
    List<PodAssignment.Address> inOrder(List<PodAssignment.Address> holders);

    /** It ends by itself, on the caller's event loop. */
    Future<ReadResult> read(PodAssignment.Address holder, ReadRequest read);
}
