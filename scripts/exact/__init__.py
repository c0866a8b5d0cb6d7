"""Exact forces and fields for tests and the coverage study, derived apart from the product.

Everything is SI. Magnets have mu_r = 1 and are treated as surface charge.
"""
