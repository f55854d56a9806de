"""A pretrained CTranslate2 model, as a second opinion on each sentence."""
