"""The joint model: a recurrent network that scores each target word and its link."""
