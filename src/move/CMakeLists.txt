batchwright_layer(move USES dynamics)
