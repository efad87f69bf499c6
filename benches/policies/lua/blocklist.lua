local blocked = ...

return function(mail)
  return blocked[mail.domain] == true
end
