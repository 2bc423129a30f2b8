package dev.cachestore.runtime.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.cachestore.protocol.changelog.ContentType;
import dev.cachestore.protocol.changelog.Stamp;
import dev.cachestore.runtime.codec.AutoFormat;
import dev.cachestore.runtime.codec.KeyFormat;
import java.io.ByteArrayOutputStream;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** Keys and values inside JSON, always on one line. It collects the text of several. */
final class Rendering {
    private final KeyFormat keys;
    private ByteArrayOutputStream out = new ByteArrayOutputStream();

    Rendering(KeyFormat keys) {
        this.keys = keys;
    }

    @CanIgnoreReturnValue
    Rendering text(String raw) {
        out.writeBytes(raw.getBytes(UTF_8));
        return this;
    }

    @CanIgnoreReturnValue
    Rendering string(String text) {
        text("\"").out.writeBytes(JsonStringEncoder.getInstance().quoteAsUTF8(text));
        return text("\"");
    }

    @CanIgnoreReturnValue
    Rendering key(byte[] key) {
        return keys != KeyFormat.BYTES && AutoFormat.isUtf8(key)
                ? string(new String(key, UTF_8))
                : text("{\"base64url\":\""
                        + Base64.getUrlEncoder().withoutPadding().encodeToString(key) + "\"}");
    }

    @CanIgnoreReturnValue
    Rendering value(ContentType type, byte[] value) {
        return switch (type) {
            case TEXT -> string(new String(value, UTF_8));
            case BYTES -> string(Base64.getEncoder().encodeToString(value));
            case JSON -> {
                byte[] line = value.clone();
                for (int at = 0; at < line.length; at++) {
                    line[at] =
                            line[at] == '\n' || line[at] == '\r' ? (byte) ' ' : line[at]; // Only ever space, in JSON.
                }
                out.writeBytes(line);
                yield this;
            }
        };
    }

    /** With a null value, a delete. */
    @CanIgnoreReturnValue
    Rendering entry(byte[] key, Stamp stamp, byte @Nullable [] value) {
        text("{\"key\":").key(key);
        if (value != null) {
            text(",\"value\":").value(stamp.contentType(), value);
            text(stamp.contentType() == ContentType.BYTES ? ",\"encoding\":\"base64\"" : "");
        }
        return text(",\"position\":\"" + stamp.position() + "\"}");
    }

    /** What has been rendered since the last call. */
    byte[] take() {
        byte[] bytes = out.toByteArray();
        out = new ByteArrayOutputStream(); // Not reset, which would keep the room of the largest value.
        return bytes;
    }
}
