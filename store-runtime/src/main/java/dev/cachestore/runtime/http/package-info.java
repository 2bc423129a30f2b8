/** The two HTTP ports: data, and probes with metrics. */
@NullMarked
package dev.cachestore.runtime.http;

import org.jspecify.annotations.NullMarked;
