"""Deciding quantified formulas."""
