local accounts = ...

return function(payment)
  local account = accounts[payment.payer]
  return account ~= nil and not account.frozen and payment.cents <= account.limit
end
