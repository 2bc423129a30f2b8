/** What a pod reports about itself, and the faults that a pod or the operator can meet. */
@NullMarked
package dev.cachestore.protocol.status;

import org.jspecify.annotations.NullMarked;
