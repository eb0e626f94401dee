package io.leanleaf.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.leanleaf.codec.message.Notification;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NotificationTest {
    @Test
    void shutdownTextAndItsHardReset() {
        Notification shutdown = Notification.shutdown("tschüs");
        Hex.assertBothWays(Hex.message(3, "0602 07 74736368c3bc73"), shutdown);
        Hex.assertBothWays(Hex.message(3, "0609 0602 07 74736368c3bc73"), shutdown.asHardReset());
        assertThat(shutdown.shutdownText()).contains("tschüs");
        assertThat(shutdown.asHardReset().describe()).isEqualTo("cease (shutdown) \"tschüs\" as a hard reset");
    }

    @Test
    void aLongTextIsCutBetweenCharacters() {
        assertThat(Notification.shutdown("ü".repeat(200)).shutdownText()).contains("ü".repeat(127));
        assertThat(Notification.shutdown("a".repeat(300)).shutdownText()).contains("a".repeat(255));
    }

    @Test
    void halfASurrogatePairCostsOneCharacter() {
        assertThat(Notification.shutdown("a\ud800b").shutdownText()).contains("a?b");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0602", "0602 00", "0602 05 6162", "0602 02 c328", "0603 01 61", "0302 01 61"})
    void hasNoText(String body) {
        assertThat(((Notification) Hex.decode(Hex.message(3, body))).shutdownText())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0400               | hold timer expired
            060a               | cease (BFD down)
            0663               | cease (subcode 99)
            6301               | error 99 (subcode 1)
            0609               | cease (hard reset)
            0604 04 610a1b62   | cease (reset) "a??b"
            """)
    void describesItselfOnOneLine(String body, String text) {
        assertThat(((Notification) Hex.decode(Hex.message(3, body))).describe()).isEqualTo(text);
    }
}
