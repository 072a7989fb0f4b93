package foreign

const StripeSize = stripeSize
