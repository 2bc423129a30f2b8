/** The CacheStore resource. Each record also fills in its defaults, so a manifest reads the same without an API server. */
@NullMarked
package dev.cachestore.crds;

import org.jspecify.annotations.NullMarked;
