package dev.cachestore.runtime.config;

import java.nio.file.Path;

/** Where a store keeps what it serves. Its {@code toString} is for people, and has no secret. */
public sealed interface StorageSettings {
    /** Whether its entries count against the process's memory budget. */
    boolean usesHeap();

    /** Whether this process applies every change itself, from the first, and so can tell listeners of them all. */
    boolean seesEveryChange();

    /** In tables on this process's heap. */
    record Memory() implements StorageSettings {
        @Override
        public boolean usesHeap() {
            return true;
        }

        @Override
        public boolean seesEveryChange() {
            return true;
        }

        @Override
        public String toString() {
            return "memory";
        }
    }

    /** In files. The folder is this store's alone. */
    record Disk(Path folder) implements StorageSettings {
        @Override
        public boolean usesHeap() {
            return false;
        }

        @Override
        public boolean seesEveryChange() {
            return false;
        }

        @Override
        public String toString() {
            return "on disk, in " + folder;
        }
    }

    /** In one Redis server, under keys that start with the prefix. */
    record Redis(Endpoint endpoint, String prefix) implements StorageSettings {
        @Override
        public boolean usesHeap() {
            return false;
        }

        @Override
        public boolean seesEveryChange() {
            return false;
        }

        @Override
        public String toString() {
            return endpoint + ", under " + prefix;
        }
    }
}
