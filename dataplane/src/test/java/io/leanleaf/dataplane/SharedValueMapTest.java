package io.leanleaf.dataplane;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SharedValueMapTest {
    @Test
    void behavesLikeAMap() {
        Random random = new Random(1);
        SharedValueMap<String> map = new SharedValueMap<>();
        Map<Long, String> model = new HashMap<>();
        for (int step = 0; step < 5000; step++) {
            long key = random.nextInt(8);
            String value = "value " + random.nextInt(5);
            assertThat(map.get(key)).isEqualTo(model.get(key));
            if (random.nextBoolean()) {
                assertThat(map.put(key, value)).isEqualTo(model.put(key, value));
            } else {
                assertThat(map.remove(key)).isEqualTo(model.remove(key));
            }
            assertThat(map.keysOf(value::equals).size()).isEqualTo(Collections.frequency(model.values(), value));
        }
    }
}
