/** The two HTTP ports: data, and probes with metrics. */
@Internal
@NullMarked
package dev.cachestore.runtime.serving.http;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
