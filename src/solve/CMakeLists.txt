batchwright_layer(solve USES check problem search line exact)
