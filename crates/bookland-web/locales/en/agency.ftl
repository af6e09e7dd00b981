## The agency
