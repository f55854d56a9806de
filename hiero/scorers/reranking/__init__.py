"""The voted-perceptron reranker of Watanabe et al. (2006)."""
